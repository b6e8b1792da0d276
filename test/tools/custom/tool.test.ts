import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fillIn } from '../../../src/tools/custom/placeholders.js';
import { verdictOfCommand } from '../../../src/tools/custom/verdict.js';
import type { Exit } from '../../../src/tools/tool.js';
import { block, mdBook, Project } from '../../helpers/project.js';

/** For each chapter: its outcome, then the last stage that ran and how that ended. */
async function endsUnder(project: Project, tool: string) {
  const { stdout } = await project.run('--tool', tool);
  const ends = project.results().examples.map(
    ({
      chapters,
      results: {
        [tool]: { outcome, stages },
      },
    }) => {
      const last = stages.at(-1);
      return [chapters[0], last ? `${outcome} ${last.stage} ${last.status}` : outcome];
    },
  );
  return { ends: Object.fromEntries(ends), stdout };
}

test('two commands take examples through all three stages', async () => {
  const project = new Project({
    ...mdBook({
      Flags: block(
        'assert!(cfg!(both = "a b; $HOME") && cfg!(own));\nassert_eq!(include_str!("example.rs"), "kept");',
      ),
      Panics: block('panic!();', 'rust,should_panic'),
      Exits: block('std::process::exit(3);', 'rust,should_panic'),
      Rejected: block('let n: u8 = "one";', 'rust,compile_fail,E0308'),
    }),
    'src/example.rs': 'kept',
    'configs/books/Book/Flags/1.props': `// compile-flags: --cfg 'both="a b; $HOME"'\n// mine-flags: --cfg own\n`,
    'bookrunner.toml': `[tools.mine]
      codegen = ["rustc", "--edition={edition}", "{compile-flags}", "{flags}", "{source}", "-o", "{output}"]
      verify = ["{output}"]`,
  });
  expect((await endsUnder(project, 'mine')).ends).toEqual({
    Flags: 'passed verify success',
    Panics: 'passed verify failure',
    Exits: 'failed verify failure',
    Rejected: 'passed check failure',
  });
  expect(project.read('src/example.rs')).toBe('kept');
});

test('work without a command is never a pass, and a crash or timeout no expected failure', async () => {
  const project = new Project({
    ...mdBook({
      Accepted: block('// exit 0'),
      Known: block('// exit 0'),
      Undecided: block('// exit 0', 'rust,compile_fail'),
      Rejected: block('// exit 1', 'rust,compile_fail'),
      Killed: block('// kill -SEGV $$', 'rust,compile_fail'),
      Slow: block('// sleep 600', 'rust,compile_fail'),
      Lacking: block('// echo "cannot handle closures"', 'rust,compile_fail'),
      Flagged: block('// exit 0'),
    }),
    'configs/books/Book/Known/1.props': '// verify-fail\n',
    'configs/books/Book/Slow/1.props': '// timeout: 0.2\n',
    'configs/books/Book/Flagged/1.props': '// compile-flags: -O\n',
    'obey.sh': `eval "$(sed -n '/^fn main/,$s|^// ||p' "$1")"`,
    'bookrunner.toml': `[tools.mine]
      check = ["sh", "{config-dir}/obey.sh", "{source}"]
      unsupported-pattern = 'cannot handle (\\w+)'`,
  });
  const { ends, stdout } = await endsUnder(project, 'mine');
  expect(ends).toEqual({
    Accepted: 'ignored check success',
    Known: 'ignored check success',
    Undecided: 'ignored check success',
    Rejected: 'passed check failure',
    Killed: 'failed check crash',
    Slow: 'failed check timeout',
    Lacking: 'failed check unsupported',
    Flagged: 'failed check unsupported',
  });
  expect(stdout).toMatch(/Not judged +3, as the tool has no codegen command/);
});

test('a command that fails whatever it is given does not satisfy compile_fail', async () => {
  const project = new Project({
    ...mdBook({ Valid: block('let fine = 1;', 'rust,compile_fail') }),
    'bookrunner.toml': '[tools.mine]\ncheck = ["rustc", "--nonsense", "{source}"]',
  });
  expect((await endsUnder(project, 'mine')).ends).toEqual({ Valid: 'failed check crash' });
});

test('a tool that panics inside std on any program does not satisfy should_panic', async () => {
  const panic = `printf "thread 'main' panicked at /rustc/1/library/alloc/src/raw_vec.rs:9:1:\\ncapacity overflow"; exit 101`;
  const project = new Project({
    ...mdBook({ Overflows: block('Vec::<u8>::with_capacity(usize::MAX);', 'rust,should_panic') }),
    'broken.sh': panic,
    'sound.sh': `grep -q with_capacity "$1" || exit 0; ${panic}`,
    'bookrunner.toml': ['broken', 'sound']
      .map((name) => `[tools.${name}]\nverify = ["sh", "{config-dir}/${name}.sh", "{source}"]`)
      .join('\n'),
  });
  expect((await endsUnder(project, 'broken')).ends).toEqual({ Overflows: 'failed verify crash' });
  expect((await endsUnder(project, 'sound')).ends).toEqual({ Overflows: 'passed verify failure' });
});

test.each([
  ['a file that an option names', '"{config-dir}/verify.sh", "--code={config-dir}/lib/code"'],
  ['a file that a shell script names', '"-c", "exit $(cat {config-dir}/lib/code)"'],
  ['a folder of the project', '"-c", "exit $(cat $0/code)", "{config-dir}/lib"'],
])('%s is part of the cache key', async (_, args) => {
  const project = new Project({
    ...mdBook({ Runs: block('') }),
    'lib/code': '0',
    'verify.sh': 'exit "$(cat "${1#--code=}")"',
    'bookrunner.toml': `[tools.mine]\nverify = ["sh", ${args}]\nversion = ["echo", "1"]`,
  });
  expect((await endsUnder(project, 'mine')).ends.Runs).toBe('passed verify success');
  project.write({ 'lib/code': '12' });
  expect((await endsUnder(project, 'mine')).ends.Runs).toBe('failed verify failure');
});

test('a build folder that a command names is no part of the cache key', async () => {
  const project = new Project({
    ...mdBook({ Runs: block('') }),
    'built/CACHEDIR.TAG': '',
    'bookrunner.toml': `[tools.mine]\nverify = ["sh", "-c", "echo >> $0/log", "{config-dir}/built"]\nversion = ["echo", "1"]`,
  });
  await project.run('--tool', 'mine');
  expect((await endsUnder(project, 'mine')).stdout).toContain('1 cached');
});

test('results are cached under the version and the script, and no_run is never run', async () => {
  const project = new Project({
    ...mdBook({ Runs: block(''), Never: block('', 'rust,no_run') }),
    'verify.sh': 'exit 0',
    'bookrunner.toml':
      '[tools.mine]\nverify = ["sh", "{config-dir}/verify.sh"]\nversion = ["echo", "mine 1.0"]',
  });
  expect((await endsUnder(project, 'mine')).ends).toEqual({
    Runs: 'passed verify success',
    Never: 'ignored',
  });
  expect((await endsUnder(project, 'mine')).stdout).toContain('2 cached');
  project.write({ 'verify.sh': 'exit 12' });
  expect((await endsUnder(project, 'mine')).ends.Runs).toBe('failed verify failure');
});

test.each<[string, Partial<Exit>, string | undefined, object]>([
  [
    'a panic of the example',
    { code: 101, output: "thread 'main' panicked at example.rs:2:1:\nno" },
    undefined,
    { panicked: true },
  ],
  [
    'a panic of the tool',
    { code: 101, output: "thread 'main' panicked at src/eval.rs:9:1:\nno" },
    undefined,
    { status: 'crash' },
  ],
  [
    "a panic in the tool's own folder `library`",
    { code: 101, output: "thread 'main' panicked at src/library/math.rs:9:1:\nno" },
    undefined,
    { status: 'crash' },
  ],
  [
    "a panic of the compiler's thread inside std",
    { code: 101, output: "thread 'rustc' (7) panicked at library/core/src/cell.rs:9:1:\nno" },
    undefined,
    { status: 'crash' },
  ],
  ['a program that a script did not find', { code: 127 }, undefined, { status: 'crash' }],
  ['a silent 101', { code: 101 }, undefined, { status: 'failure', cause: { kind: 'exit-code' } }],
  ["the tool's own word for a panic", { code: 1, output: 'PANIC in main' }, '^PANIC', { panicked: true }],
])('verify reads %s', (_, exit, panic, verdict) => {
  const ended = { exit: { output: '', seconds: 0, ...exit }, diagnostics: [], source: '', isExample: false };
  expect(verdictOfCommand({ stage: 'verify', ...ended }, { panic })).toMatchObject(verdict);
});

test('any value stays as it is, in the argument of its placeholder', () => {
  const text = fc.oneof(fc.string(), fc.constantFrom('{output}', '{flags}', '$& $1'));
  fc.assert(
    fc.property(text, fc.array(text), (source, flags) => {
      const command = fillIn(['tool', '--in={source}', '{flags}', '{{source}}', '${dir}'], {
        source,
        flags,
        dir: '/',
      });
      expect(command).toEqual(['tool', `--in=${source}`, ...flags, '{source}', '${dir}']);
    }),
  );
});
