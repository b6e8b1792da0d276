// The judge and the peer for examples that use a package: `cargo test --doc`.
import { mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { basename, delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { featureFlagsOf } from '../dist/book/package.js';
import { cacheFolder } from '../dist/cache/cache.js';
import { loadProject } from '../dist/pipeline/load.js';
import { packageFlagsOf, packageSettingsOf } from '../dist/pipeline/load/packages.js';

const VERDICTS = { ok: 'passed', FAILED: 'failed', ignored: 'ignored' };

// A cache apart from the user's, as its results are thrown away. It keeps the built crates.
const CACHE_HOME = `${cacheFolder()}-beside-cargo`;

/**
 * Builds the package of a `Cargo.toml`, or of Markdown that its library includes. Both runners then use that one
 * build: for a `Cargo.toml` the project's own, under `cargo bookrunner`. Each run gives its `seconds`, its
 * `cpuSeconds`, whether it `hasBuilt`, and its `verdicts` under Cargo's names.
 */
export async function openPackageBook(book, options, scratch) {
  process.env.XDG_CACHE_HOME = CACHE_HOME;
  const path = resolve(book);
  const isCrate = basename(path) === 'Cargo.toml';
  const { books, examples, packages, problems } = await inFolder(isCrate ? dirname(path) : '.', () =>
    loadProject({
      ...options,
      books: [path],
      configs: scratch,
      isForTools: true,
      asCargo: isCrate ? {} : undefined,
    }),
  );
  const request = books[0]?.package;
  const built = request && (await packages.build(request));
  if (!built?.folder) throw new Error(built?.errors ?? problems.map(({ message }) => message).join('\n'));
  const names = new Map(examples.map(({ id, doctest }) => [id, doctest?.name ?? id]));
  const cwd = dirname(request.manifest);
  const cargoFlags = [...featureFlagsOf(packageSettingsOf(options)), ...(options.cargoFlags ?? [])];
  const env = { PATH: `${linkPrograms(scratch)}${delimiter}${process.env.PATH}` };

  return {
    name: books.map(({ name }) => name).join(', '),
    buildTests: () => execa('cargo', ['test', '--no-run', ...cargoFlags], { cwd, env }),
    runCargo: () => runCargo(cargoFlags, cwd, isCrate ? env : settingsOfOurBuild(built)),
    async runBookrunner({ isCold, flags = [] }) {
      const out = join(scratch, 'reports');
      if (isCold)
        for (const folder of [out, join(cacheFolder(), 'entries')])
          rmSync(folder, { recursive: true, force: true });
      const command = isCrate ? ['cargo', 'bookrunner'] : ['bookrunner', path];
      const own = [...packageFlagsOf(options), '--configs', scratch, '--out', out, ...flags];
      const { exitCode, stderr, times } = await timed([...command, ...own], isCrate ? cwd : '.', env);
      if (exitCode !== 0 && exitCode !== 1) throw new Error(`bookrunner did not run: ${stderr}`);
      const results = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
      const verdicts = results.examples.map(({ id, results }) => ({
        place: names.get(id),
        outcome: results.rustc.outcome,
      }));
      return { ...times, verdicts, hasFailed: exitCode !== 0, hasBuilt: /^building /m.test(stderr) };
    },
  };
}

async function inFolder(folder, work) {
  const previous = process.cwd();
  process.chdir(folder);
  return work().finally(() => process.chdir(previous));
}

/** A folder for the PATH with both programs, as an installation has them. */
function linkPrograms(scratch) {
  const folder = join(scratch, 'bin');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const name of ['bookrunner', 'cargo-bookrunner'])
    symlinkSync(fileURLToPath(new URL(`../dist/bin/${name}.js`, import.meta.url)), join(folder, name));
  return folder;
}

/** Without debug information, Cargo's doctests link faster than they usually do. */
function settingsOfOurBuild({ targetFolder }) {
  return {
    CARGO_TARGET_DIR: targetFolder,
    CARGO_INCREMENTAL: '0',
    CARGO_PROFILE_DEV_DEBUG: 'false',
    CARGO_PROFILE_TEST_DEBUG: 'false',
  };
}

async function runCargo(flags, cwd, env) {
  const command = ['cargo', 'test', '--doc', '--no-fail-fast', ...flags];
  const { exitCode, stdout, stderr, times } = await timed(command, cwd, env);
  if (!stdout.includes('test result:')) throw new Error(`Cargo gave no result in ${cwd}: ${stderr}`);
  const found = stdout.matchAll(/^test (.*\(line \d+\))[ a-z-]* \.\.\. (ok|FAILED|ignored)/gm);
  const verdicts = [...found].map(([, place, verdict]) => ({ place, outcome: VERDICTS[verdict] }));
  return { ...times, verdicts, hasFailed: exitCode !== 0, hasBuilt: /^\s*Compiling /m.test(stderr) };
}

/** The last line of the shell's `times` has the user and the system time of all that it waited for. */
async function timed(command, cwd, env) {
  const ended = await execa('sh', ['-c', '"$@"; code=$?; times >&2; exit $code', 'sh', ...command], {
    cwd,
    // A backtrace would slow down each `should_panic` under Cargo alone.
    env: { ...env, RUST_BACKTRACE: undefined },
    reject: false,
    stdin: 'ignore',
  });
  const used = [
    ...ended.stderr
      .split('\n')
      .at(-1)
      .matchAll(/(\d+)m([\d.]+)s/g),
  ];
  const cpuSeconds = used.reduce((sum, [, minutes, seconds]) => sum + minutes * 60 + Number(seconds), 0);
  return { ...ended, times: { seconds: ended.durationMs / 1000, cpuSeconds } };
}
