// npm run bench:watch -- BOOK
// Times the way from saving one example to its verdict: under --watch, and by running the command again.
import { on } from 'node:events';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { loadProject } from '../dist/pipeline/load.js';
import { copyBook, medianOf, runBenchmark, timeRun } from './measure.js';

const CLI = fileURLToPath(new URL('../dist/bin/bookrunner.js', import.meta.url));
const EDITS = 9;

/** Examples from all over the book that are compiled and run, and that end in their own chapter. */
async function chooseExamples(book, scratch) {
  const { examples } = await loadProject({ books: [book], configs: scratch, cache: false });
  const plain = examples.filter(
    ({ book, file, info, code }) => info === 'rust' && code.at(-1)?.origin.file === join(book.folder, file),
  );
  if (plain.length === 0) throw new Error('the book has no block that is tagged only `rust`');
  return Array.from({ length: EDITS }, (_, index) => plain[Math.floor((index * plain.length) / EDITS)]);
}

/** Adds a comment to the example's last line, and saves as editors do. */
function edit({ code }, mark) {
  const { file, line } = code.at(-1).origin;
  const lines = readFileSync(file, 'utf8').split('\n');
  lines[line - 1] += ` // ${mark}`;
  writeFileSync(`${file}.tmp`, lines.join('\n'));
  renameSync(`${file}.tmp`, file);
}

async function timeWatch(book, examples, scratch) {
  const watching = execa(process.execPath, [CLI, book, '--watch'], {
    cwd: scratch,
    env: { XDG_CACHE_HOME: join(scratch, 'cache'), FORCE_COLOR: '0' },
    buffer: false,
    stderr: 'ignore',
    reject: false,
  });
  const output = createInterface({ input: watching.stdout });
  const lines = on(output, 'line', { close: ['close'] });
  async function waitFor(isWanted, isTooLate = () => false) {
    for (;;) {
      const { value: [line] = [], done } = await lines.next();
      if (done || isTooLate(line)) throw new Error('the watch gave no verdict');
      if (isWanted(line)) return performance.now();
    }
  }
  const isIdle = (line) => line.startsWith('Watching for changes');
  const [verdicts, summaries, reports] = [[], [], []];
  try {
    await waitFor(isIdle);
    for (const [index, example] of examples.entries()) {
      // An author takes a moment between saves.
      await sleep(500);
      const place = `${example.file}:${example.line}`;
      const saved = performance.now();
      edit(example, `watched ${index}`);
      const judged = await waitFor(
        (line) => /^ {2}(passed|FAILED)/.test(line) && line.includes(place),
        isIdle,
      );
      verdicts.push({ seconds: (judged - saved) / 1000 });
      summaries.push({ seconds: ((await waitFor((line) => line.startsWith('Finished'))) - saved) / 1000 });
      reports.push({ seconds: ((await waitFor(isIdle)) - saved) / 1000 });
    }
  } finally {
    watching.kill('SIGINT');
    await watching;
  }
  return { verdicts, summaries, reports };
}

function print(label, runs) {
  const all = runs.map(({ seconds }) => seconds);
  const range = `${Math.min(...all).toFixed(2)} to ${Math.max(...all).toFixed(2)} s`;
  console.log(`${label.padEnd(36)}${medianOf(runs).seconds.toFixed(2).padStart(6)} s   (${range})`);
}

await runBenchmark(async ([original, ...others], scratch) => {
  if (others.length > 0) throw new Error('give one book');
  const book = copyBook(original, join(scratch, 'book', basename(original)));
  const examples = await chooseExamples(book, scratch);
  const { outcomes } = await timeRun(scratch, [book]);
  console.log(`${outcomes.length} examples; the median of ${EDITS} edits, each to one of them`);

  const { verdicts, summaries, reports } = await timeWatch(book, examples, scratch);
  print('--watch, to the verdict', verdicts);
  print('--watch, to the summary', summaries);
  print('--watch, to the reports', reports);
  const reruns = [];
  for (const [index, example] of examples.entries()) {
    edit(example, `rerun ${index}`);
    reruns.push(await timeRun(scratch, [book]));
  }
  print('the command again', reruns);
});
