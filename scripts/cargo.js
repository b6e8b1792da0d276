// The judge and the peer for examples that use a package: `cargo test --doc`.
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { cacheFolder } from '../dist/cache/cache.js';
import { programBeside } from '../dist/cargo/cargo.js';
import { loadProject } from '../dist/pipeline/load.js';
import { packageFlagsOf } from '../dist/pipeline/packages.js';

const CLI = fileURLToPath(new URL('../dist/bin/bookrunner.js', import.meta.url));
const VERDICTS = { ok: 'passed', FAILED: 'failed', ignored: 'ignored' };

// A cache apart from the user's, as its results are thrown away. It keeps the built crates.
const CACHE_HOME = `${cacheFolder()}-beside-cargo`;

/**
 * Builds the package of a `Cargo.toml`, or of Markdown that its library includes. Both runners then use that one
 * build, and each run gives its `seconds` and its `verdicts` under Cargo's names.
 */
export async function openPackageBook(path, options, scratch) {
  process.env.XDG_CACHE_HOME = CACHE_HOME;
  const { books, examples, packages, problems } = await loadProject({
    ...options,
    books: [path],
    configs: scratch,
    isForTools: true,
  });
  const request = books[0]?.package;
  const built = request && (await packages.build(request));
  if (!built?.folder) throw new Error(built?.errors ?? problems.map(({ message }) => message).join('\n'));
  const names = new Map(examples.map(({ id, doctest }) => [id, doctest?.name ?? id]));

  return {
    name: books.map(({ name }) => name).join(', '),
    runCargo: () => runCargo(request, built),
    async runBookrunner({ isCold, flags = [] }) {
      const out = join(scratch, 'reports');
      if (isCold)
        for (const folder of [out, join(cacheFolder(), 'entries')])
          rmSync(folder, { recursive: true, force: true });
      const args = [CLI, path, ...packageFlagsOf(options), '--configs', scratch, '--out', out, ...flags];
      const { exitCode, stderr, durationMs } = await execa(process.execPath, args, { reject: false });
      if (exitCode !== 0 && exitCode !== 1) throw new Error(`bookrunner did not run: ${stderr}`);
      const results = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
      const verdicts = results.examples.map(({ id, results }) => ({
        place: names.get(id),
        outcome: results.rustc.outcome,
      }));
      return { seconds: durationMs / 1000, verdicts };
    },
  };
}

async function runCargo({ manifest, featureFlags }, { compiler, folder }) {
  const { stdout, stderr, durationMs } = await execa(
    programBeside(compiler, 'cargo'),
    [
      'test',
      '--doc',
      '--no-fail-fast',
      ...featureFlags,
      '--target',
      compiler.target,
      '--target-dir',
      join(folder, 'target'),
    ],
    {
      cwd: dirname(manifest),
      // As in our build. Without debug information, Cargo's doctests link faster than they usually do.
      env: {
        RUSTC: compiler.path,
        RUSTDOC: programBeside(compiler, 'rustdoc'),
        CARGO_INCREMENTAL: '0',
        CARGO_PROFILE_DEV_DEBUG: 'false',
        CARGO_PROFILE_TEST_DEBUG: 'false',
        RUST_BACKTRACE: undefined,
      },
      reject: false,
      stdin: 'ignore',
    },
  );
  if (!stdout.includes('test result:')) throw new Error(`Cargo gave no result for ${manifest}: ${stderr}`);
  const found = stdout.matchAll(/^test (.*\(line \d+\))[ a-z-]* \.\.\. (ok|FAILED|ignored)/gm);
  const verdicts = [...found].map(([, place, verdict]) => ({ place, outcome: VERDICTS[verdict] }));
  return { seconds: durationMs / 1000, verdicts, hasBuilt: /^\s*Compiling /m.test(stderr) };
}
