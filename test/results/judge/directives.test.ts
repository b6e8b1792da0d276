import { beforeAll, describe, expect, test } from 'vitest';
import { placeInBook } from '../../../src/results/locate.js';
import { findCompiler } from '../../../src/tools/common/compiler.js';
import { findLlvmTools } from '../../../src/tools/rustc/coverage/llvm-tools.js';
import { browserTest, expectTexts, openReport } from '../../helpers/browser.js';
import { testRequiring } from '../../helpers/requires.js';
import { block, mdBook, Project } from '../../helpers/project.js';

const llvm = await findCompiler({ name: 'rustc', program: 'rustc', flags: [], env: {} })
  .then(findLlvmTools)
  .catch(() => undefined);
const testWithLlvm = testRequiring("the LLVM tools of rustc's version", llvm !== undefined);

const say = (directive: string) => `<!-- bookrunner: ${directive} -->\n`;
const continuing = (code: string, tags?: string) => say('continues') + block(code, tags);
const printing = (code: string, output: string, tags?: string) =>
  say('output: next-block') + block(code, tags) + block(output, 'text');

const project = new Project({
  ...mdBook({
    Chain: block('fn half(n: u8) -> u8 {\n    100 / n\n}') + continuing('half(0);'),
    Broken: block('let a: u8 = "";') + continuing('let fine = 1;', 'compile_fail'),
    Panics: block('panic!();', 'should_panic') + continuing('let fine = 1;', 'should_panic'),
    Stale: block('let a: u8 = "";') + say('expect: compiles') + continuing('let fine = 1;', 'compile_fail'),
    Meant:
      block('fn fail() { panic!() }') +
      continuing('fail();', 'should_panic') +
      continuing('fail(1);', 'compile_fail'),
    Forgot: block('struct Point;') + block('let between = 1;') + block('Point::new();'),
    Prelude: say('prelude: ../shared.rs') + block('assert!(!sign(1));'),
    Right: printing(
      'eprintln!("noise"); for n in 0..20_000 { println!("line {n}  "); }',
      '...\nline 9999\n...\n',
    ),
    Wrong: printing('println!("one\\ntwo");', 'one\n2'),
    Known: say('verify-fail') + printing('println!("one");', 'two'),
    Before: printing('println!("one"); panic!();', 'two', 'should_panic'),
    Exits: ['one', 'two']
      .map((shown) =>
        printing('println!("one"); std::process::exit(1);', shown, 'should_panic {mode=run-fail}'),
      )
      .join(''),
    Unrun: printing('println!("one");', 'two', 'no_run'),
    Ignored:
      block('let works = 1;', 'ignore') +
      block('rotten();', 'ignore') +
      say('ignore') +
      block('1;', 'ignore'),
  }),
  'shared.rs': 'fn sign(n: i8) -> bool {\n    if n < 0 {\n        return true;\n    }\n    false\n}\n',
  'bookrunner.toml': [
    '[tools.checker]\nverify = ["true", "{source}"]',
    '[tools.runner]\ncodegen = ["rustc", "{source}", "-o", "{output}"]\nverify = ["{output}"]',
  ].join('\n'),
});
const resultsIn = (chapter: string, out?: string) =>
  project
    .results(out)
    .examples.filter(({ chapters }) => chapters[0] === chapter)
    .map(({ results }) => results.rustc);

let stdout: string;
beforeAll(async () => void ({ stdout } = await project.run('--include-ignored')));

describe('continues and prelude', () => {
  test('a panic in an earlier block is at that line', () => {
    expect(resultsIn('Chain').map(({ outcome }) => outcome)).toEqual(['passed', 'failed']);
    expect(stdout).toMatch(
      /FAILED src\/chain\.md:7.*\n.*\(at src\/chain\.md:3\)\n.*panicked at src\/chain\.md:3:5/,
    );
  });

  test('a broken earlier block satisfies neither compile_fail nor should_panic', () => {
    for (const chapter of ['Broken', 'Panics', 'Stale'])
      expect(resultsIn(chapter)[1]).toMatchObject({ outcome: 'failed', cause: { kind: 'broken-example' } });
    expect(resultsIn('Meant').map(({ outcome }) => outcome)).toEqual(['passed', 'passed', 'passed']);
  });

  test('the hint names the definition, and each block that has to continue', () => {
    expect(resultsIn('Forgot')[2].cause?.hint).toBe(
      '`Point` is defined at src/forgot.md:1; write `<!-- bookrunner: continues -->` above the blocks on lines 4, 7',
    );
  });

  testWithLlvm("coverage is at the prelude's own lines", async () => {
    await project.run('--filter', 'prelude.md', '--coverage', '--out', 'covered');
    const results = project.results('covered');
    const [example] = results.examples;
    const regions =
      example.results.rustc.coverage?.recordings[0].functions.flatMap(({ regions }) => regions) ?? [];
    const placesOf = (isReached: boolean) =>
      regions
        .filter(({ count }) => count > 0 === isReached)
        .map(({ start }) => placeInBook(results, example, start[0]));
    expect(placesOf(false)).toContainEqual({ file: 'shared.rs', line: 3 });
    expect(placesOf(true)).toContainEqual({ file: 'shared.rs', line: 2 });
    expect(placesOf(true)).toContainEqual({ file: 'src/prelude.md', line: 3 });
  });

  test('editing an earlier block reruns the later one, also in a shard without the earlier', async () => {
    project.write({ 'src/chain.md': project.read('src/chain.md').replace('100 / n', 'n / 2') });
    const run = await project.run('--filter', 'chain.md', '--shard', '2/2', '--out', 'shard');
    expect(run.stdout).toContain('0 cached');
    expect(project.results('shard').examples).toMatchObject([
      { line: 7, results: { rustc: { outcome: 'passed' } } },
    ]);
  });
});

describe('output', () => {
  test('stderr and trailing space do not count, and a long output is compared whole', () => {
    const [result] = resultsIn('Right');
    expect(result.outcome).toBe('passed');
    expect(result.outputUnchecked).toBeUndefined();
    expect(JSON.stringify(result).length).toBeLessThan(50_000);
  });

  test('a mismatch fails verify with a diff, also before an intended panic, and props can expect it', () => {
    const cause = { kind: 'wrong-output', diff: '  one\n- 2\n+ two' };
    expect(resultsIn('Wrong')).toMatchObject([
      { outcome: 'failed', cause, stages: [{}, {}, { stage: 'verify', status: 'failure' }] },
    ]);
    for (const report of ['bookrunner.txt', 'junit.xml'])
      expect(project.read(`reports/${report}`)).toMatch(/- 2(\n|&#10;) *\+ two/);
    expect(resultsIn('Before')).toMatchObject([{ outcome: 'failed', cause: { diff: '- two\n+ one' } }]);
    expect(resultsIn('Known')).toMatchObject([{ outcome: 'passed', known: true }]);
  });

  test('it is compared also where an exit code is the intended failure', () => {
    expect(resultsIn('Exits')).toMatchObject([
      { outcome: 'passed' },
      { outcome: 'failed', cause: { kind: 'wrong-output' } },
    ]);
  });

  browserTest('the page shows the diff', async () => {
    const page = await openReport(project.path('reports'), '#example?id=Book%2FWrong%2F2');
    await expectTexts(page, '.diff span', ['one', '- 2', '+ two']);
  });

  test('a custom tool checks it if it runs the program, and otherwise says that it did not', async () => {
    expect(stdout).toMatch(/Output not checked +1, as the program was not run: src\/unrun\.md:2/);
    const run = await project.run(
      '--filter',
      'wrong.md',
      '--tool',
      'checker',
      '--tool',
      'runner',
      '--out',
      'tools',
    );
    expect(project.results('tools').examples[0].results).toMatchObject({
      checker: { outcome: 'passed', outputUnchecked: true },
      runner: { outcome: 'failed', cause: { kind: 'wrong-output' } },
    });
    expect(run.stdout).toContain('  │   one\n  │ - 2\n  │ + two\n');
  });
});

test('--include-ignored runs what only the tag ignores, and lists what passes', () => {
  expect(resultsIn('Ignored').map(({ outcome }) => outcome)).toEqual(['passed', 'failed', 'ignored']);
  expect(stdout).toContain('Of 2 ignored blocks, 1 passed and could lose the tag:\n  src/ignored.md:1\n\n');
});
