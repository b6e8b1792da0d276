// npm run bench:scale -- BOOK... [--copies 10]
// Compares the time and our own memory for each example, on one copy of the books and on many.
import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { markExamples } from './mark-examples.js';
import { copyBook, positiveCount, runBenchmark, tally, timeRun } from './measure.js';

function distinctCopy(book, copy, scratch) {
  const folder = copyBook(book, join(scratch, 'books', `${basename(book)}-${copy}`));
  const chapters = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.md'));
  for (const chapter of chapters) markExamples(join(folder, chapter), `copy ${copy}`);
  return folder;
}

await runBenchmark(
  async (books, scratch, flags) => {
    const count = positiveCount('copies', flags.copies);
    const copies = Array.from({ length: count }, (_, copy) =>
      books.map((book) => distinctCopy(book, copy, scratch)),
    );
    const measure = async (label, paths) => {
      const { seconds, megabytes, outcomes } = await timeRun(scratch, paths);
      const each = (1000 * seconds) / outcomes.length;
      const kilobytes = (1000 * megabytes) / outcomes.length;
      const figures = `${seconds.toFixed(1)} s, ${each.toFixed(2)} ms an example, ${megabytes.toFixed(0)} MB, ${kilobytes.toFixed(0)} kB an example`;
      console.log(`${label.padEnd(30)}${figures}   ${tally(outcomes)}`);
      return { each, kilobytes };
    };

    const one = await measure('one copy, empty cache', copies[0]);
    for (const folder of ['cache', 'reports']) rmSync(join(scratch, folder), { recursive: true });
    const many = await measure(`${count} copies, empty cache`, copies.flat());
    await measure(`${count} copies, nothing changed`, copies.flat());
    const ratioOf = (name) => (many[name] / one[name]).toFixed(2);
    console.log(
      `For each example, ${ratioOf('each')} times the time and ${ratioOf('kilobytes')} times the memory.`,
    );
  },
  { options: { copies: { type: 'string', default: '10' } } },
);
