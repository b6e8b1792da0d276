// npm run bench -- [BOOK...] [--parts peer,cold,unchanged,edit,sandbox,std] [--rounds 3]
// Times bookrunner beside `mdbook test`. Where mdBook is not installed or cannot test a book, the peer is what
// it would run: rustdoc on one chapter after another. Without a book, the peer is `cargo test --doc`.
import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadProject } from '../dist/pipeline/load.js';
import { groupBy } from '../dist/support/collections.js';
import { mdbookVersion, runMdbookTest } from '../scripts/mdbook.js';
import { runRustdoc } from '../scripts/rustdoc.js';
import { markExamples } from './mark-examples.js';
import {
  copyBook,
  medianOf,
  medianRun,
  positiveCount,
  runBenchmark,
  tally,
  timeNode,
  timeRun,
} from './measure.js';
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

const PARTS = ['peer', 'cold', 'unchanged', 'edit', 'sandbox', 'std'];
const options = {
  parts: { type: 'string', default: PARTS.join() },
  rounds: { type: 'string', default: '3' },
};

await runBenchmark(
  (books, scratch, flags) =>
    books.length > 0 ? compareBooks(books, scratch, flags) : comparePackages(scratch),
  { needsBooks: false, options },
);

async function compareBooks(originals, scratch, flags) {
  const parts = flags.parts.split(',');
  const rounds = positiveCount('rounds', flags.rounds);
  if (!parts.every((part) => PARTS.includes(part))) throw new Error(`the parts are ${PARTS.join(', ')}`);
  const paths = originals.map((book, index) => copyBook(book, join(scratch, String(index), basename(book))));
  const { books, examples } = await loadProject({ books: paths, configs: scratch, cache: false });
  const bench = { scratch, paths, books, rounds, chapter: largestChapter(examples) };

  const peer = await timeCold(bench, parts);
  if (parts.includes('unchanged') || parts.includes('edit')) await timeRun(scratch, paths);
  if (parts.includes('unchanged')) {
    const { unchanged, node } = await timeUnchanged(bench, paths);
    print('a start of Node', node);
    print('nothing changed', unchanged);
    if (peer) printRatio('times as fast as the peer', peer, unchanged, 'at least 200');
    printRatio('starts of Node', unchanged, node, 'at most 8');
  }
  if (parts.includes('edit')) await timeEdits(bench);
  if (parts.includes('sandbox')) await timeSandbox(bench);
  if (parts.includes('std')) await timeWithStd(bench);
}

/** The peer and the cold run take turns, because a shared machine's speed drifts. Returns the peer's median. */
async function timeCold({ scratch, paths, books, rounds }, parts) {
  const mdbook = parts.includes('peer') && (await mdbookVersion());
  const [theirs, ours] = [[], []];
  for (let round = 0; round < rounds; round++) {
    if (parts.includes('peer')) theirs.push(await timePeers(books, paths, mdbook));
    rmSync(join(scratch, 'reports'), { recursive: true, force: true });
    if (parts.includes('cold')) ours.push(await timeRun(scratch, [...paths, '--no-cache']));
  }
  const [peer, cold] = [medianOf(theirs), medianOf(ours)];
  if (peer) print('the peer', peer);
  if (peer) console.log(peer.notes.join('\n'));
  if (cold) print('cold (--no-cache)', cold);
  if (peer && cold) {
    printRatio('times as fast as the peer', peer, cold, 'at least 6');
    console.log(
      `  by round: ${ours.map(({ seconds }, round) => (theirs[round].seconds / seconds).toFixed(1)).join(', ')}`,
    );
  }
  return peer;
}

/** These runs are short, so they get more rounds. */
async function timeUnchanged({ scratch, rounds }, args) {
  const [runs, starts] = [[], []];
  for (let round = 0; round < 2 * rounds + 3; round++) {
    starts.push(await timeNode());
    runs.push(await timeRun(scratch, args));
  }
  return { unchanged: medianOf(runs), node: medianOf(starts) };
}

function timeOneEdit({ scratch, rounds, chapter }, args) {
  return medianRun(rounds, async () => {
    markExamples(chapter.path, randomUUID(), (start, end) => start <= chapter.line && chapter.line <= end);
    const run = await timeRun(scratch, args);
    if (run.jobs.endsWith(' 0 batched, 0 alone')) throw new Error('the edit ran no example');
    return run;
  });
}

async function timeEdits(bench) {
  const { scratch, paths, rounds, chapter } = bench;
  print('one example edited', await timeOneEdit(bench, paths));
  const edited = await medianRun(rounds, (index) => {
    markExamples(chapter.path, `edit ${index}`);
    return timeRun(scratch, paths);
  });
  print(`the largest chapter edited (${chapter.size})`, edited);
  print(
    'that chapter alone and cold',
    await medianRun(rounds, () => timeRun(scratch, [chapter.path, '--no-cache'])),
  );
}

/** Cold runs without and with the sandbox take turns. */
async function timeSandbox({ scratch, paths, rounds }) {
  const [open, confined] = [[], []];
  for (let round = 0; round < 2 * rounds - 1; round++) {
    for (const [runs, flags] of [
      [open, []],
      [confined, ['--sandbox']],
    ]) {
      rmSync(join(scratch, 'reports'), { recursive: true, force: true });
      runs.push(await timeRun(scratch, [...paths, '--no-cache', ...flags]));
    }
  }
  print('cold', medianOf(open));
  print('cold, in the sandbox', medianOf(confined));
  printRatio('times as long in the sandbox', medianOf(confined), medianOf(open), 'at most 1.2');
  if (confined.some(({ outcomes }) => outcomes.join() !== open[0].outcomes.join()))
    throw new Error('the sandbox changed an outcome');
}

/** The examples of `std` delete folders and open sockets, so both sides of each ratio run in the sandbox. */
async function timeWithStd(bench) {
  const measure = async (label, args) => {
    print(`${label}, first run`, await timeRun(bench.scratch, args));
    const { unchanged } = await timeUnchanged(bench, args);
    print(`${label}, nothing changed`, unchanged);
    const edited = await timeOneEdit(bench, args);
    print(`${label}, one example edited`, edited);
    return { unchanged, edited };
  };
  const alone = await measure('sandbox', [...bench.paths, '--sandbox']);
  const withStd = await measure('sandbox with std', [...bench.paths, 'std', '--sandbox']);
  printRatio('times as long with std, unchanged', withStd.unchanged, alone.unchanged, 'at most 2');
  printRatio('times as long with std, one edit', withStd.edited, alone.edited, 'at most 3');
}

/** `line` is in the first example of the chapter that is compiled and run. Edits to it move no line above. */
function largestChapter(examples) {
  const chapters = groupBy(examples, ({ book, file }) => join(book.folder, file));
  const [path, own] = [...chapters].sort((a, b) => b[1].length - a[1].length)[0];
  const plain = own.find(({ info }) => !/ignore|compile_fail|no_run/.test(info)) ?? own[0];
  return { path, size: own.length, line: plain.line };
}

function print(label, { seconds, outcomes, jobs }) {
  console.log(
    `${label.padEnd(40)}${seconds.toFixed(2).padStart(7)} s   ${outcomes ? `${tally(outcomes)}; ${jobs}` : ''}`,
  );
}

function printRatio(label, above, below, target) {
  console.log(`  ${(above.seconds / below.seconds).toFixed(2)} ${label} (target: ${target})`);
}
