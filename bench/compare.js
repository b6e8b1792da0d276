// npm run bench -- BOOK...
// Times bookrunner beside what `mdbook test` runs: rustdoc on one chapter after another.
import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadProject } from '../dist/pipeline/load.js';
import { groupBy } from '../dist/support/collections.js';
import { runRustdoc } from '../scripts/rustdoc.js';
import { markExamples } from './mark-examples.js';
import { copyBook, medianOf, medianRun, runBenchmark, tally, timeRun } from './measure.js';

async function timeRustdoc(books) {
  const run = { seconds: 0, outcomes: [] };
  for (const book of books) {
    const { seconds, verdicts } = await runRustdoc(book);
    run.seconds += seconds;
    run.outcomes.push(...verdicts.map(({ outcome }) => outcome));
  }
  return run;
}

await runBenchmark(async (originals, scratch) => {
  const paths = originals.map((book, index) => copyBook(book, join(scratch, String(index), basename(book))));
  const { books, examples } = await loadProject({ books: paths, configs: scratch, cache: false });

  // In turns, because a shared machine's speed drifts.
  const [theirs, ours] = [[], []];
  for (let round = 0; round < 3; round++) {
    theirs.push(await timeRustdoc(books));
    rmSync(join(scratch, 'reports'), { recursive: true, force: true });
    ours.push(await timeRun(scratch, [...paths, '--no-cache']));
  }
  const baseline = medianOf(theirs);
  const print = (label, { seconds, outcomes }) => {
    const ratio = `${(baseline.seconds / seconds).toFixed(1)}×`;
    console.log(
      `${label.padEnd(44)}${seconds.toFixed(2).padStart(7)} s${ratio.padStart(8)}   ${tally(outcomes)}`,
    );
  };
  print('rustdoc, one chapter after another', baseline);
  print('bookrunner, cold (--no-cache)', medianOf(ours));
  const ratios = ours.map(({ seconds }, round) => `${(theirs[round].seconds / seconds).toFixed(1)}×`);
  console.log(`  by round: ${ratios.join(', ')}`);

  await timeRun(scratch, paths);
  print('bookrunner, nothing changed', await medianRun(5, () => timeRun(scratch, paths)));

  const chapters = groupBy(examples, ({ book, file }) => join(book.folder, file));
  const [chapter, { length }] = [...chapters].sort((a, b) => b[1].length - a[1].length)[0];
  const edited = await medianRun(3, (index) => {
    markExamples(chapter, `edit ${index}`);
    return timeRun(scratch, paths);
  });
  print(`bookrunner, largest chapter edited (${length})`, edited);
  print(
    'bookrunner, that chapter alone and cold',
    await medianRun(3, () => timeRun(scratch, [chapter, '--no-cache'])),
  );
});
