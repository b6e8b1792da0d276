// npm run bench:scale -- BOOK...
// Compares the time for each example, and our own memory, on one copy of the books and on ten.
import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { markExamples } from './mark-examples.js';
import { copyBook, runBenchmark, tally, timeRun } from './measure.js';

function distinctCopy(book, copy, scratch) {
  const folder = copyBook(book, join(scratch, 'books', `${basename(book)}-${copy}`));
  const chapters = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.md'));
  for (const chapter of chapters) markExamples(join(folder, chapter), `copy ${copy}`);
  return folder;
}

await runBenchmark(async (books, scratch) => {
  const copies = Array.from({ length: 10 }, (_, copy) =>
    books.map((book) => distinctCopy(book, copy, scratch)),
  );
  const measure = async (label, paths) => {
    const { seconds, megabytes, outcomes } = await timeRun(scratch, paths);
    const each = (1000 * seconds) / outcomes.length;
    const figures = `${seconds.toFixed(1)} s, ${each.toFixed(2)} ms an example, ${megabytes.toFixed(0)} MB`;
    console.log(`${label.padEnd(30)}${figures}   ${tally(outcomes)}`);
    return each;
  };

  const one = await measure('one copy, empty cache', copies[0]);
  for (const folder of ['cache', 'reports']) rmSync(join(scratch, folder), { recursive: true });
  const ten = await measure('ten copies, empty cache', copies.flat());
  await measure('ten copies, nothing changed', copies.flat());
  console.log(`The time for each example changes by ${(100 * (ten / one - 1)).toFixed(1)}%.`);
});
