// npm run bench -- [BOOK...]
// Times bookrunner beside `mdbook test`. Where mdBook is not installed or cannot test a book, the peer is what
// it would run: rustdoc on one chapter after another. Without a book, the peer is `cargo test --doc`.
import { existsSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadProject } from '../dist/pipeline/load.js';
import { groupBy } from '../dist/support/collections.js';
import { mdbookVersion, runMdbookTest } from '../scripts/mdbook.js';
import { runRustdoc } from '../scripts/rustdoc.js';
import { markExamples } from './mark-examples.js';
import { copyBook, medianOf, medianRun, runBenchmark, tally, timeRun } from './measure.js';
import { comparePackages } from './packages.js';

/** `note` says who tested the book, and with what result. */
async function timePeer(book, path, mdbook) {
  const hasSummary = existsSync(join(book.folder, 'SUMMARY.md')) && book.folder !== path;
  const run = mdbook && hasSummary ? await runMdbookTest(path, { env: book.env }) : undefined;
  if (run?.isComplete)
    return { seconds: run.seconds, note: `\`mdbook test\` (${mdbook}), ${run.failures} failed` };
  const { seconds, verdicts } = await runRustdoc(book);
  const reason = run
    ? `mdBook stopped: ${run.output.split('\n').at(-1).trim()}`
    : mdbook
      ? 'no mdBook layout'
      : 'mdBook is not installed';
  return {
    seconds,
    note: `rustdoc by chapter, ${tally(verdicts.map(({ outcome }) => outcome))} (${reason})`,
  };
}

async function timePeers(books, paths, mdbook) {
  const total = { seconds: 0, notes: [] };
  for (const [index, book] of books.entries()) {
    const { seconds, note } = await timePeer(book, paths[index], mdbook);
    total.seconds += seconds;
    total.notes.push(`  ${book.name}: ${note}`);
  }
  return total;
}

await runBenchmark(process.argv.length > 2 ? compareBooks : (_, scratch) => comparePackages(scratch), {
  needsBooks: false,
});

async function compareBooks(originals, scratch) {
  const paths = originals.map((book, index) => copyBook(book, join(scratch, String(index), basename(book))));
  const { books, examples } = await loadProject({ books: paths, configs: scratch, cache: false });

  const mdbook = await mdbookVersion();

  // In turns, because a shared machine's speed drifts.
  const [theirs, ours] = [[], []];
  for (let round = 0; round < 3; round++) {
    theirs.push(await timePeers(books, paths, mdbook));
    rmSync(join(scratch, 'reports'), { recursive: true, force: true });
    ours.push(await timeRun(scratch, [...paths, '--no-cache']));
  }
  const baseline = medianOf(theirs);
  const print = (label, { seconds, outcomes }) => {
    const ratio = `${(baseline.seconds / seconds).toFixed(1)}×`;
    console.log(
      `${label.padEnd(44)}${seconds.toFixed(2).padStart(7)} s${ratio.padStart(8)}   ${outcomes ? tally(outcomes) : ''}`,
    );
  };
  print('the peer', baseline);
  console.log(baseline.notes.join('\n'));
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
}
