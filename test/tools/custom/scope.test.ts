import { describe, expect, test } from 'vitest';
import { picky, projectOf } from '../../helpers/picky-tool.js';
import { block, type Project } from '../../helpers/project.js';

async function runWith(project: Project, tools: string[], ...args: string[]) {
  const run = await project.run(...tools.flatMap((tool) => ['--tool', tool]), ...args);
  const results = project.results();
  const of = (tool: string) => results.examples.map((example) => example.results[tool]);
  return { run, results, of, outcomes: (tool: string) => of(tool).map(({ outcome }) => outcome) };
}

const rates = (valid: number[], invalid: number[]) => ({
  valid: { handled: valid[0], total: valid[1] },
  invalid: { handled: invalid[0], total: invalid[1] },
});

const TYPE_ERROR = block('let _: bool = 1;', 'compile_fail,E0308');

describe('a scope', () => {
  test('holds a parser to what rustc parses, whatever the tags and the dummy stages', async () => {
    const project = projectOf(
      [
        block('let _ = 1;'),
        block('static S: u8 = 0;'),
        TYPE_ERROR,
        block('panic!();', 'should_panic'),
        block('loop {}', 'no_run'),
        block('let static = 1;', 'compile_fail'),
        block('let _ = 1 +;', 'compile_fail'),
      ],
      `[tools.parser]\nscope = "parse"\ncheck = ${picky('static')}
       [tools.padded]\nextends = "parser"\ncodegen = ["false"]\nverify = ["false"]
       [tools.unscoped]\ncheck = ${picky('static')}
       [tools.dummies]\nextends = "unscoped"\ncodegen = ["true"]\nverify = ["true"]`,
    );
    const { run, results, outcomes } = await runWith(project, ['parser', 'padded', 'unscoped', 'dummies']);
    expect(outcomes('parser').join()).toBe('passed,failed,passed,passed,passed,passed,failed');
    expect(results.rates).toEqual({ parser: rates([4, 5], [1, 2]), padded: rates([4, 5], [1, 2]) });
    expect(results.tools[1].stages).toEqual(['check']);
    expect(results.gaps?.parser.map(({ name }) => name)).toEqual([
      'error: cannot read this',
      'missed error: expected expression, found `;`',
    ]);
    expect(run.stdout).toMatch(
      /Valid code handled +80\.0% \(4 of 5\)\n +Invalid code rejected +50\.0% \(1 of 2\)/,
    );

    expect(outcomes('unscoped').join()).toBe('ignored,failed,ignored,ignored,ignored,passed,ignored');
    expect(run.stdout).toContain('`scope` in `[tools.unscoped]`');
    expect(project.read('reports/badge.svg')).toContain('parser 80.0% handled 50.0% rejected padded');
    expect(project.read('reports/badge.svg')).toContain('unscoped no rate dummies no rate');
    const text = project.read('reports/bookrunner.txt');
    expect(text.split('\n').slice(1, 4).join('\n')).toMatch(/80\.0%[^]*50\.0%[^]*"What to fix next"/);
    expect(text).toContain('one.md:6: static S: u8 = 0;');
  });

  test('makes a gap of each error that a checker misses or mistakes, and bless records them', async () => {
    const project = projectOf(
      [
        TYPE_ERROR,
        block('let a = vec![1];\ndrop(a);\ndrop(a);', 'compile_fail'),
        block('let _: bool = true;\nlet _: u8 = ();', 'compile_fail'),
      ],
      `[tools.checker]\nscope = "check"\ncheck = ${picky(': bool')}`,
    );
    const { results, of } = await runWith(project, ['checker']);
    expect(results.rates?.checker).toEqual(rates([0, 0], [1, 3]));
    expect(of('checker').map(({ cause }) => cause?.kind)).toEqual([
      undefined,
      'unexpected-success',
      'missing-error-code',
    ]);
    expect(results.gaps?.checker.map(({ name }) => name)).toContain('missed error: E0382');

    expect((await project.run('props', 'bless')).exitCode).toBe(0);
    const again = await runWith(project, ['checker']);
    expect(again.run.exitCode).toBe(0);
    expect(again.results.rates).toEqual(results.rates);
  });

  test('credits no stage that the tool lacks, and never runs what the book does not', async () => {
    const project = projectOf(
      [block('let _ = 1;'), block('let _ = 2;', 'no_run'), block('let _ = 3;', 'compile_fail')],
      `[tools.interpreter]\nscope = "verify"\ncheck = ${picky('absent')}\nverify = ["cat", "{source}"]`,
    );
    const { results, of } = await runWith(project, ['interpreter']);
    expect(
      of('interpreter').map(({ stages }) =>
        stages
          .filter((run) => !run.implied)
          .map((run) => run.stage)
          .join(),
      ),
    ).toEqual(['check,verify', 'check', 'check']);
    expect(results.rates?.interpreter).toEqual(rates([3, 3], [0, 0]));
  });

  test.each([
    ['scope = "verify"\ncheck = ["true"]', 'it needs a `verify` command'],
    ['check = ["true"]\ndiagnostic-pattern = "(?<line>.)"', 'it needs the groups'],
    ['check = ["no-such-tool"]\ninstall = "get it here"', 'To install mine: get it here'],
  ])('refuses %j', async (config, message) => {
    const run = await projectOf([block('')], `[tools.mine]\n${config}`).run('--tool', 'mine');
    expect([run.exitCode, run.stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

test('a rejection earns nothing for a gap of the tool, at another line, or with no place', async () => {
  const project = projectOf(
    [
      block('let _ = 0;'),
      block('let _ = &raw const *&1;'),
      block('let _ = &raw const *&2;'),
      block('let _: bool = &raw const *&3;', 'compile_fail'),
      block('let _ = &raw const *&4;\nlet _: bool = 1;', 'compile_fail'),
    ],
    `[tools.gcc]\ncheck = ${picky('&raw')}\nverify = ["true"]
     [tools.own]\nextends = "gcc"\ncheck = ${picky('&raw', 'own')}
     diagnostic-pattern = '^OOPS row=(?<line>\\d+): (?<message>.*)'
     [tools.mute]\nextends = "gcc"\ncheck = ${picky('&raw', 'mute')}`,
  );
  const { results, of, outcomes } = await runWith(project, ['gcc', 'own', 'mute']);
  for (const tool of ['gcc', 'own', 'mute']) {
    expect(outcomes(tool).join()).toBe('passed,failed,failed,passed,passed');
    expect(results.rates?.[tool]).toEqual(rates([1, 3], [0, 2]));
  }
  expect(results.gaps?.own).toEqual(results.gaps?.gcc);
  expect(results.gaps?.gcc.map(({ name }) => name)).toEqual(['raw borrows']);
  expect(of('gcc')[3].unearned).toContain("the tool's own gaps: raw borrows");
  expect(of('gcc')[4].unearned).toContain('E0308');
  expect(of('mute')[3].unearned).toContain('diagnostic-pattern');
  expect(project.read('reports/bookrunner.txt')).toMatch(/ 0\/4 {2}raw borrows/);
});

test('progress counts at once, but only as far as it goes, and still fails the run', async () => {
  const project = projectOf(
    [block('static A: u8 = 0;'), block('static B: u8 = 0;')],
    `[tools.mine]\ncheck = ${picky('static')}\nverify = ${picky('B: u8')}`,
  );
  await runWith(project, ['mine'], '--history', 'history');
  await project.run('props', 'bless');
  project.write({ 'bookrunner.toml': project.read('bookrunner.toml').replace("'static'", "'absent'") });
  const { run, results, outcomes } = await runWith(project, ['mine'], '--history', 'history');
  expect([run.exitCode, ...outcomes('mine')]).toEqual([1, 'failed', 'failed']);
  expect(results.history?.map(({ tools }) => tools[0].rates?.valid.handled)).toEqual([0, 1]);
  expect(results.gaps?.mine.flatMap(({ examples }) => examples)).toEqual([results.examples[1].id]);
  await project.run('props', 'bless');
  expect((await project.run('--tool', 'mine')).exitCode).toBe(0);
});

test('with {rustc-args}, a tool that ends in rustc has the outcomes of rustc', async () => {
  const project = projectOf(
    [
      block('extern "C" { fn nowhere(); }\nunsafe { nowhere() }', 'no_run'),
      block('#![crate_type = "lib"]\npub fn f() {}'),
      block('assert_eq!(module_path!(), "rust_out");'),
      block('#[test] fn t() { panic!() }', 'test_harness'),
      block('// compile-flags: -O\nlet _ = std::hint::black_box(255u8) + 1;', 'should_panic'),
      block('#[kani::proof] fn p() { assert!(kani::any::<bool>()); }'),
      TYPE_ERROR,
    ],
    `[tools.mine]
     check = ["rustc", "{rustc-args}", "{source}"]
     codegen = ["rustc", "{rustc-args}", "{source}", "-o", "{output}"]
     verify = ["{output}"]
     [tools.wrapped]\nextends = "mine"\nverify = ["env", "{output}"]`,
  );
  const { results, outcomes } = await runWith(project, ['rustc', 'mine', 'wrapped']);
  expect(outcomes('rustc').join()).toBe('passed,passed,passed,failed,passed,failed,passed');
  expect(outcomes('mine')).toEqual(outcomes('rustc'));
  expect(results.rates?.mine).toEqual(results.rates?.rustc);
  expect(outcomes('wrapped')).toEqual(outcomes('rustc').with(5, 'ignored'));
});
