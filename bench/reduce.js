// `--reduce` beside treereduce-rust, on the valid examples that tree-sitter fails. Both must be installed.
// Usage: npm run bench:reduce -- BOOK...
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa, execaSync } from 'execa';
import pLimit from 'p-limit';
import { leavesOf } from '../dist/rust/construct.js';
import { runBenchmark } from './measure.js';

const pathOf = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const RUSTC = join(execaSync('rustc', ['--print', 'sysroot']).stdout, 'bin/rustc');

// bookrunner's test for a parser: rustc parses the candidate, the tool's first error is the same, and rustc's check
// names no gate and no uncoded error that it did not name before. Run with `record`, it notes what is to be kept.
const TEST = `#!/bin/sh
export RUSTC_BOOTSTRAP=1
file=$1 edition=$2 notes=$3
faults() {
  ${RUSTC} "$file" --edition "$edition" --crate-name x --emit=metadata -o "$file.rmeta" 2>&1 |
    grep -E '^error: |help: add .#!.feature' | grep -vE '^error: (cannot find|cannot determine|aborting)' |
    sed -E 's/.*feature\\((.*)\\).*/\\1/'
}
${RUSTC} "$file" --edition "$edition" --crate-name x -Zparse-crate-root-only 2>/dev/null || exit 1
error=$(python3 ${pathOf('examples/tree-sitter-check.py')} "$file" | sed -n '1s/.*: error: //p')
if [ "$4" = record ]; then
  echo "$error" > "$notes.error"
  { faults; sed -nE 's/.*#!\\[feature\\((.*)\\)\\].*/\\1/p' "$file" | tr -s ', ' '\\n'; } > "$notes.faults"
  exit 0
fi
[ "$error" = "$(cat "$notes.error")" ] && ! faults | grep -qvxFf "$notes.faults"
`;

await runBenchmark(async (books, scratch) => {
  async function bookrunner(...args) {
    const { durationMs, exitCode, stderr } = await execa(
      process.execPath,
      [
        pathOf('dist/bin/bookrunner.js'),
        ...books,
        '--config',
        pathOf('bookrunner.toml'),
        '--tool',
        'tree-sitter',
        '--out',
        join(scratch, 'reports'),
        ...args,
      ],
      { env: { XDG_CACHE_HOME: join(scratch, 'cache') }, reject: false },
    );
    if (exitCode !== 1) throw new Error(`tree-sitter failed nothing, or bookrunner did not run: ${stderr}`);
    const { examples } = JSON.parse(readFileSync(join(scratch, 'reports/results.json'), 'utf8'));
    const failures = examples
      .map(({ results, ...example }) => ({ ...example, ...results['tree-sitter'] }))
      .filter(({ outcome, goal }) => outcome === 'failed' && goal.validity === 'valid');
    return { seconds: durationMs / 1000, failures };
  }

  const { failures } = await bookrunner();
  const filters = failures.flatMap(({ id }) => ['--filter', id]);
  const [first, second] = [
    await bookrunner('--reduce', ...filters),
    await bookrunner('--reduce', ...filters),
  ];

  const test = join(scratch, 'test.sh');
  writeFileSync(test, TEST, { mode: 0o755 });
  const folders = failures.map(({ source, edition }, index) => {
    const cwd = join(scratch, String(index));
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'example.rs'), source);
    execaSync(test, ['example.rs', edition, join(cwd, 'notes'), 'record'], { cwd });
    return { cwd, edition };
  });
  // A file for each core, as bookrunner has it.
  const start = performance.now();
  const peer = await pLimit(availableParallelism()).map(folders, async ({ cwd, edition }) => {
    const args = ['-q', '-j1', '--on-parse-error=ignore', '--temp-dir', cwd, '-s', 'example.rs', '-o', '-'];
    return (
      await execa('treereduce-rust', [...args, '--', test, '@@.rs', edition, join(cwd, 'notes')], { cwd })
    ).stdout;
  });
  const peerSeconds = (performance.now() - start) / 1000;

  const tokensOf = (sources) => sources.map((source) => leavesOf(source).length);
  const [ours, theirs] = [
    tokensOf(first.failures.map(({ reduced, source }) => reduced ?? source)),
    tokensOf(peer),
  ];
  const row = (tokens, seconds) => ({
    'median tokens': tokens.toSorted((a, b) => a - b)[tokens.length >> 1],
    'all tokens': tokens.reduce((sum, count) => sum + count),
    ...(seconds && { seconds: Number(seconds.toFixed(1)) }),
  });
  console.table({
    [`${failures.length} examples`]: row(tokensOf(failures.map(({ source }) => source))),
    'treereduce-rust': row(theirs, peerSeconds),
    '--reduce': row(ours, first.seconds),
    '--reduce again': row(
      tokensOf(second.failures.map(({ reduced, source }) => reduced ?? source)),
      second.seconds,
    ),
  });
  console.log(`Larger than the peer's: ${ours.filter((count, index) => count > theirs[index]).length}`);
});
