// What the benchmarks share: a scratch folder, and the real command timed from outside.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { execa, execaSync } from 'execa';

const CLI = fileURLToPath(new URL('../dist/bin/bookrunner.js', import.meta.url));
const PRINT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** Calls `benchmark` with the books named on the command line, a scratch folder, and the values of `options`. */
export async function runBenchmark(benchmark, { needsBooks = true, options } = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'bookrunner-bench-'));
  try {
    const { positionals: books, values } = options
      ? parseArgs({ options, allowPositionals: true })
      : { positionals: process.argv.slice(2) };
    if (needsBooks && books.length === 0) throw new Error('give the folders of one or more Markdown books');
    console.log(
      `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${execaSync('rustc', ['-V']).stdout}`,
    );
    await benchmark(books, scratch, values);
  } catch (error) {
    console.error(`error: ${error.message}`);
    process.exitCode = 2;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** A copy that may be edited. */
export function copyBook(book, to) {
  mkdirSync(to, { recursive: true });
  cpSync(book, to, { recursive: true });
  execaSync('chmod', ['-R', 'u+w', to]);
  return to;
}

/** One run from start to exit, reports included, with the cache and the reports in `scratch`. */
export async function timeRun(scratch, args) {
  const { durationMs, exitCode, stdout, stderr } = await execa(
    process.execPath,
    ['--import', PRINT_PEAK, CLI, ...args],
    {
      cwd: scratch,
      env: { XDG_CACHE_HOME: join(scratch, 'cache') },
      reject: false,
    },
  );
  if (exitCode !== 0 && exitCode !== 1) throw new Error(`bookrunner did not run: ${stderr}`);
  const { examples } = JSON.parse(readFileSync(join(scratch, 'reports/results.json'), 'utf8'));
  const outcomes = examples.map(({ results }) => results.rustc.outcome);
  return {
    seconds: durationMs / 1000,
    megabytes: (Number(stderr.split('\n').at(-1)) * 1024) / 1e6,
    outcomes,
    jobs: /\d+ cached.*alone/.exec(stdout)?.[0],
  };
}

/** The start and exit of a Node that does nothing. */
export async function timeNode() {
  return { seconds: (await execa(process.execPath, ['-e', ''])).durationMs / 1000 };
}

export function positiveCount(name, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${name} needs a positive whole number`);
  return Number(text);
}

/** The run of median length among `count`. */
export async function medianRun(count, run) {
  const runs = [];
  for (let index = 0; index < count; index++) runs.push(await run(index));
  return medianOf(runs);
}

export function medianOf(runs) {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

export function tally(outcomes) {
  const count = (outcome) => `${outcomes.filter((other) => other === outcome).length} ${outcome}`;
  return ['passed', 'failed', 'ignored'].map(count).join(', ');
}
