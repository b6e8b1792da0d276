import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { crate, projectOf } from '../helpers/packages.js';
import { block, mdBook, Project } from '../helpers/project.js';

async function run(project: Project, ...args: string[]) {
  const { stdout } = await project.run(...args);
  const outcomes = project.results().examples.map(({ results }) => results.rustc.outcome[0]);
  return `${outcomes.join('')}, ${/\d+ cached/.exec(stdout)}`;
}

test('an example is rerun exactly when something that it depends on changes', async () => {
  const project = new Project({
    ...mdBook({
      File: block('assert_eq!(include_str!("data.txt"), "good");'),
      Flag: block('assert!(!cfg!(bad));'),
      Code: block('assert!(true);'),
    }),
    'src/data.txt': 'good',
  });
  expect(await run(project)).toBe('ppp, 0 cached');
  project.write({ 'src/code.md': `Moved down.\n\n${block('assert!(true);')}` });
  expect(await run(project)).toBe('ppp, 3 cached');
  project.write({ 'src/data.txt': 'bad', 'configs/books/Book/Flag/1.props': '// compile-flags: --cfg bad' });
  expect(await run(project)).toBe('ffp, 1 cached');
  project.write({ 'src/code.md': block('assert!(false);') });
  expect(await run(project)).toBe('fff, 2 cached');
});

test('the environment counts, and a file that was missing is looked for again', async () => {
  const project = new Project(
    mdBook({ A: block('#![feature(never_type)]'), B: block('include_str!("later.txt");') }),
  );
  expect(await run(project)).toBe('ff, 0 cached');
  project.write({ 'src/later.txt': '' });
  expect(await run(project)).toBe('fp, 1 cached');
  project.env.RUSTC_BOOTSTRAP = '1';
  expect(await run(project)).toBe('pp, 0 cached');
});

test('timeouts and crashes are not cached', async () => {
  const project = new Project({
    ...mdBook({
      Slow: block('loop {}'),
      Killed: block('extern "C" { fn raise(signal: i32) -> i32; }\nunsafe { raise(9); }'),
    }),
    'configs/books/Book/Slow/1.props': '// timeout: 0.001',
  });
  await project.run();
  expect(await run(project)).toBe('ff, 0 cached');
  expect(project.results().examples.map(({ results }) => results.rustc.stages.at(-1)?.status)).toEqual([
    'timeout',
    'crash',
  ]);
});

test('--no-cache neither writes nor reads, and two runs can share the cache', async () => {
  const project = new Project(mdBook({ A: block('1;') }));
  await project.run('--no-cache');
  expect(readdirSync(project.env.XDG_CACHE_HOME)).toEqual([]);
  const both = await Promise.all([project.run('--out', 'one'), project.run('--out', 'two')]);
  expect(both.map(({ exitCode }) => exitCode)).toEqual([0, 0]);
  expect(await run(project)).toBe('p, 1 cached');
  expect(await run(project, '--no-cache')).toBe('p, 0 cached');
});

test("--no-batch takes no batch's word", async () => {
  const project = new Project(mdBook({ A: block('1;') + block('2;') + block('3;') }));
  expect((await project.run()).stdout).toContain('3 batched');
  expect(await run(project, '--no-batch')).toBe('ppp, 0 cached');
});

test("a second file for a module's name is noticed", async () => {
  const project = new Project({ ...mdBook({ A: block('mod m;\nfn main() {}') }), 'src/m.rs': '' });
  expect(await run(project)).toBe('p, 0 cached');
  expect(await run(project.write({ 'src/m/mod.rs': '' }))).toBe('f, 0 cached');
});

test("a doc comment's result rests on the files of its whole workspace", async () => {
  const project = projectOf({
    'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["member"]',
    ...crate('member', '//! ```\n//! assert_eq!(std::fs::read("../shared.txt").unwrap(), b"old");\n//! ```'),
    'shared.txt': 'old',
  });
  expect(await run(project, 'member/Cargo.toml')).toBe('p, 0 cached');
  expect(await run(project, 'member/Cargo.toml')).toBe('p, 1 cached');
  expect(await run(project.write({ 'shared.txt': 'new' }), 'member/Cargo.toml')).toBe('f, 0 cached');
});

test('a timeout is remembered while props expect it and the limit stays the same', async () => {
  const project = new Project(mdBook({ Slow: block('loop {}') }));
  const withProps = (text: string) => project.write({ 'configs/books/Book/Slow/1.props': text });
  expect(await run(withProps('// expect: timeout\n// timeout: 0.001'))).toBe('p, 0 cached');
  expect((await project.run()).stdout).toMatch(/1 expected timeout was remembered.*\n.* 1 cached/);
  expect(project.results().examples[0].results.rustc.cause?.hint).toContain('remembered');
  expect(await run(withProps('// timeout: 0.001'))).toBe('f, 0 cached');
  expect(await run(withProps('// expect: timeout\n// timeout: 0.002'))).toBe('p, 0 cached');
});
