import { execa } from 'execa';
import { expect, test } from 'vitest';
import { caseOf } from '../../src/reduce/case.js';
import { picky, projectOf } from '../helpers/picky-tool.js';
import { block, CLI, type Project } from '../helpers/project.js';

const NOISE = 'let words = vec!["a", "b"];\nfor word in &words {\n    println!("{word}");\n}';
const parser = (pattern: string) =>
  `[tools.mine]\nscope = "parse"\nversion = ["echo", "1.0"]\ncheck = ${picky(pattern)}`;

async function reduce(project: Project, ...args: string[]) {
  const run = await project.run('--tool', 'mine', '--reduce', ...args);
  expect(run.exitCode, run.all).toBeLessThan(2);
  const { examples, gaps } = project.results();
  return { gaps: gaps!.mine, reduced: examples.map(({ results }) => results.mine.reduced) };
}

test('failures that reduce to one construct are one gap, called by its code, and come from the cache', async () => {
  const project = projectOf(
    [
      block(`${NOISE}\nlet shifted = 1u32 << 4;\nassert!(shifted > 0);`),
      block(`fn mask(bits: u8) -> u64 {\n    // Why not.\n    (7 << bits) - 1\n}\n${NOISE}`),
      block(`let odd = words() % 2;\nlet big = odd << 1;\nfn words() -> u8 { 3 }`),
    ],
    parser('<<|%'),
  );
  const { gaps, reduced } = await reduce(project);
  expect(gaps.map(({ name, examples }) => [name.replace(/\w/g, 'a'), examples.length])).toEqual([
    ['`a << a`', 2],
    // The first fault of the example is kept, although the second fails in the same words.
    ['`a % a`', 1],
  ]);
  expect(gaps[1].reproducer).toBe(reduced[2]);
  const report = project.read('reports/bug-reports.md');
  for (const part of [
    reduced[2]!,
    "picky.sh '<<|%' example.rs",
    'example.rs:1:1: error',
    'mine: 1.0',
    'Book/One/',
  ])
    expect(report).toContain(part);

  const calls = project.read('calls');
  expect((await reduce(project)).reduced).toEqual(reduced);
  expect(project.read('calls')).toBe(calls);
});

test("a parser's failure does not slide to syntax that the example did not have", async () => {
  const project = projectOf([block('let x = !true;')], parser('![^[]'));
  // `let !;` would parse, as a never pattern.
  expect((await reduce(project)).reduced[0]).toMatch(/^fn main\(\) \{ !\w \}\n$/);
});

test('a crash keeps its site and still compiles, and a missed error keeps its code', async () => {
  const project = projectOf(
    [
      block(`${NOISE}\nconst LIMIT: u8 = 3;\nprintln!("{LIMIT}");`),
      block(`${NOISE}\nlet flag: bool = 3;`, 'compile_fail'),
    ],
    `[tools.mine]\nscope = "check"\ncheck = ${picky('const ', 'crash')}`,
  );
  const { gaps, reduced } = await reduce(project);
  expect(reduced[0]).toMatch(/^fn main\(\) \{ const \w: u8 = 0; \}\n$/);
  expect(reduced[1]).toBe('fn main() { 0 }\n');
  expect(gaps.map(({ name }) => name)).toContain('missed error: E0308');
});

test('at verify, what unsafe code rests on is left alone, and so is a timeout', async () => {
  const guarded =
    'let mut slot = std::mem::MaybeUninit::<u8>::uninit();\nslot.write(1);\nunsafe { slot.assume_init() };';
  const project = projectOf(
    [block(`let other = 5;\n${guarded}`), block('// mine-timeout: 1\nlet slow = 1;')],
    `[tools.mine]\ncheck = ["true"]\nverify = ["sh", "-c", "grep -q slow $0 && sleep 9; ! grep -q assume_init $0", "{source}"]`,
  );
  const { reduced } = await reduce(project);
  expect(reduced[0]).toContain('slot.write(1);');
  expect(reduced[0]).not.toContain('other');
  expect(reduced[1]).toBeUndefined();
});

test('rustc never runs a candidate of invalid code, even if props let the job reach verify', () => {
  const job = { lastStage: 'verify' };
  const task = { tool: {}, job, reference: { tool: {}, job } };
  const result = { stages: [{ stage: 'check', status: 'failure' }], rustcErrors: [{ level: 'error' }] };
  expect(caseOf(task as never, result as never)?.reference.job.lastStage).toBe('codegen');
});

test('an interruption keeps the reductions that are done', async () => {
  const stall =
    'grep -q % $0 && ! grep -q "^// compile" $0 && touch {config-dir}/stalled && sleep 60; ! grep -qE "<<|%" $0';
  const project = projectOf(
    [block('let a = 1 << 2;'), block('let b = 1 % 2;')],
    `[tools.mine]\nscope = "parse"\ncheck = ["sh", "-c", '${stall}', "{source}"]`,
  );
  const args = [CLI, '--tool', 'mine', '--reduce', '--jobs', '1'];
  const child = execa(process.execPath, args, { cwd: project.folder, env: project.env, reject: false });
  await expect.poll(() => project.read('stalled'), { timeout: 120_000 }).toBe('');
  child.kill('SIGINT');
  await child;
  const { partial, examples } = project.results();
  expect(partial).toBe(true);
  expect(examples[0].results.mine.reduced).toMatch(/^fn main\(\) \{ \w << \w \}\n$/);
});

test('props have the last word on a gap, and bless writes its name', async () => {
  const project = projectOf([block('let a = 1 << 2;'), block('let b = 1 % 2;')], parser('<<|%'));
  const [first] = (await reduce(project)).gaps;
  const wrong = await project.run('props', 'bless', '--gap', 'none such');
  expect([wrong.exitCode, wrong.stderr]).toEqual([2, expect.stringContaining('has no gap `none such`')]);
  const bless = await project.run('props', 'bless', '--gap', first.name);
  expect(bless.stdout).toContain(`mine-gap: ${first.name}`);
  expect(bless.stdout).toContain('Changed 1 file.');

  const name = '<img src=x> operators';
  const link = 'https://example.org/1?a="b"';
  for (const id of ['Book/One/1', 'Book/One/5'])
    await project.run('props', 'set', id, `mine-gap: ${name}`, `issue: ${link}`);
  expect((await project.run('props', 'set', 'Book/One/1', 'issue: javascript:alert(1)')).exitCode).toBe(2);
  const { gaps } = await reduce(project, '--history', 'history', '--label', 'one');
  expect(gaps).toMatchObject([{ name, issue: link, examples: ['Book/One/1', 'Book/One/5'] }]);
  const page = project.read('reports/index.html');
  expect(page).toContain('Open since one.');
  expect(page).toContain('&lt;img src');
  expect(page).not.toMatch(/<img src|a="b"/);
});

test('an older comment that begins with `issue:` stays a comment', async () => {
  const project = projectOf([block('')], '').write({
    'configs/books/Book/One/1.props': '// issue: see 12\n// map: x\n',
  });
  const { problems, examples } = await project.load();
  expect([problems, examples[0].directives]).toEqual([[], []]);
});
