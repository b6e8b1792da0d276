// npm run bench:history -- BOOK...
// Times a run in which nothing changed, without a history and with one of 500 runs.
import { mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeRecord } from '../dist/results/history/folder.js';
import { recordOf } from '../dist/results/history/record.js';
import { readResults } from '../dist/results/read.js';
import { medianRun, runBenchmark, timeRun } from './measure.js';

const RECORDS = 500;
const RUNS = 5;
const DAY_MS = 86_400_000;

/** No two runs have the same examples, which is the slowest case. A tenth of the examples come to pass over time. */
function pastRun(results, run) {
  const examples = results.examples
    .filter((_, index) => index !== run % results.examples.length)
    .map((example, index) =>
      index % 10 === 0 && (index * 7) % RECORDS > run
        ? { ...example, results: { rustc: { outcome: 'failed', stages: [] } } }
        : example,
    );
  return { ...results, examples };
}

await runBenchmark(async (books, scratch) => {
  const args = books.map((book) => resolve(book));
  await timeRun(scratch, args);
  const results = readResults(join(scratch, 'reports'));
  const folder = join(scratch, 'history');
  mkdirSync(folder);
  for (let run = 0; run < RECORDS; run++)
    writeRecord(folder, recordOf(pastRun(results, run), new Date(Date.now() - (RECORDS - run) * DAY_MS)));
  const files = readdirSync(folder).map((name) => statSync(join(folder, name)));
  const megabytes = (sizeOf) => (files.reduce((sum, file) => sum + sizeOf(file), 0) / 1e6).toFixed(1);
  console.log(
    `${files.length} runs of ${results.examples.length} examples: ${megabytes(({ size }) => size)} MB, ` +
      `${megabytes(({ blocks }) => blocks * 512)} MB on disk`,
  );

  const unchanged = await medianRun(RUNS, () => timeRun(scratch, args));
  // A history changes the results, so the reports are always made again.
  const rewritten = await medianRun(RUNS, () => {
    rmSync(join(scratch, 'reports/index.html'));
    return timeRun(scratch, args);
  });
  const recorded = await medianRun(RUNS, () => timeRun(scratch, [...args, '--history', folder]));
  for (const [label, { seconds }] of [
    ['no history, reports kept', unchanged],
    ['no history, reports made again', rewritten],
    ['with the history', recorded],
  ]) {
    console.log(`${label.padEnd(34)}${seconds.toFixed(2)} s`);
  }
});
