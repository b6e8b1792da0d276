import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { blocksOf, parseFile } from '../../src/book/suite/test-file.js';
import { parseTags } from '../../src/example/tags.js';
import { settingsFor } from '../../src/props/expectation.js';
import { Project } from '../helpers/project.js';

const MAIN = 'fn main() {}\n';
const TYPE_ERROR = 'fn main() { let _: u8 = ""; }';
const LATE_ERROR = `fn f<const N: u8>() { const { assert!(N > 0) } }\nfn main() { f::<0>() }\n`;
const exits = (code: number) => `fn main() { std::process::exit(${code}) }\n`;

// The folder of a file is the outcome that it must have.
const VERDICTS = {
  'passed/plain': 'fn main() { assert_eq!(line!(), 1) }',
  'failed/plain': 'fn main() { panic!() }',
  'failed/statements': 'let a = 1;',
  'passed/check-pass': `//@ check-pass\n${LATE_ERROR}`,
  'passed/library': '//@ check-pass\npub fn f() {}',
  'passed/build-pass': '//@ build-pass\nfn main() { panic!() }',
  'failed/unlinked': '//@ build-pass\nextern "C" { fn absent(); }\nfn main() { unsafe { absent() } }',
  'passed/annotated': `${TYPE_ERROR} //~ ERROR mismatched types [E0308]`,
  'failed/accepted': 'fn main() {} //~ ERROR nothing',
  'failed/only-lacks-main': 'pub fn f() {} //~ ERROR nothing',
  'failed/only-gated': '#![feature(never_type)]\nfn main() {} //~ ERROR nothing',
  'failed/only-lacks-crate': 'extern crate absent;\nfn main() {}\n//~^ ERROR nothing',
  'failed/only-lacks-file': 'mod absent;\nfn main() {} //~ ERROR nothing',
  'failed/only-lacks-edition': 'async fn f() {}\nfn main() {} //~ ERROR nothing',
  'failed/unmarked-lacks-crate': `//@ check-fail\nextern crate absent;\n${MAIN}`,
  'failed/unmarked-lacks-file': '//@ check-fail\nfn main() { include_str!("absent"); }',
  'passed/unclosed': 'fn main() {\n//~ ERROR unclosed delimiter',
  'passed/quoted-cfg': `//@ compile-flags: --cfg a="b" --cfg 'c="d e"'\n#[cfg(all(a = "b", c = "d e"))] ${MAIN}`,
  'passed/old-mode': '// build-pass (a remark)\nfn main() { panic!() }',
  'passed/unmarked': `//@ check-fail\n${TYPE_ERROR}`,
  'passed/optimised': '//@ compile-flags: -O\nfn main() { assert!(!cfg!(debug_assertions)) }',
  'passed/target/not-cargos': MAIN,
  'passed/expects-no-crate': '//~v ERROR\nextern crate absent;\nfn main() {}',
  'ignored/bare-return': '/// a\rb\nfn main() {} //~ ERROR bare CR',
  'failed/other-code': `${TYPE_ERROR} //~ E0499`,
  'failed/other-lint': `${TYPE_ERROR}\n//~^ needless_return`,
  'passed/lint': '#![deny(unused)]\nfn main() { let a = 1; }\n//~^ unused_variables',
  'failed/late-check-fail': `//@ check-fail\n${LATE_ERROR}`,
  'passed/build-fail': `//@ build-fail\n${LATE_ERROR}`,
  'failed/early-build-fail': `//@ build-fail\n${TYPE_ERROR}`,
  'passed/run-fail': `//@ run-fail\n${exits(3)}`,
  'failed/crash-for-run-fail': '//@ run-fail\nfn main() { std::process::abort() }',
  'passed/run-crash': '//@ run-crash\n//@ compile-flags: -Cpanic=abort\nfn main() { panic!() }',
  'failed/other-exit-code': `//@run: 4\n${exits(3)}`,
  'passed/settings': [
    '//@ edition: 2021',
    '//@ compile-flags: --cfg given -Zmiri-disable-isolation',
    '//@ rustc-env: A=1',
    '//@ exec-env: B=2',
    'mod helper;',
    '#[cfg(given)] fn main() { let _ = async {}; assert_eq!(env!("A"), helper::A); std::env::var("B").unwrap(); }',
  ].join('\n'),
  'ignored/unknown': `//@ needs-moonlight\n${MAIN}`,
  'ignored/target': `//@ only-windows\n${MAIN}`,
  'failed/malformed': `//@ edition: 2019\n${MAIN}`,
};

describe('a suite under rustc', () => {
  const project = new Project({
    ...Object.fromEntries(Object.entries(VERDICTS).map(([name, text]) => [`ui/${name}.rs`, text])),
    'ui/passed/helper.rs': 'pub const A: &str = "1";',
    'ui/target/CACHEDIR.TAG': '',
    'ui/target/generated.rs': 'not Rust',
    'ui/passed/auxiliary/other.rs': 'not Rust',
    'ui/passed/marked.rs': '//@ ignore-auxiliary\nnot Rust',
    'ui/revised.rs':
      '//@ revisions: good bad\n//@[good] check-pass\n#[cfg(bad)] const A: u8 = ""; //[bad]~ ERROR mismatched\n',
  });
  const resultOf = (name: string) =>
    project.results().examples.find(({ id }) => id === `ui/${name}/1`)?.results.rustc;
  beforeAll(async () => void (await project.run('ui')), 120_000);

  test('each file has the outcome that its directives call for, and a helper is no example', () => {
    const { books, examples } = project.results();
    expect(books).toMatchObject([{ name: 'ui', source: 'files' }]);
    expect(Object.fromEntries(examples.map(({ id, results }) => [id, results.rustc.outcome]))).toEqual({
      ...Object.fromEntries(Object.keys(VERDICTS).map((name) => [`ui/${name}/1`, name.split('/')[0]])),
      'ui/revised/good/1': 'passed',
      'ui/revised/bad/1': 'passed',
    });
  });

  test('the revisions of a file have different fingerprints', () => {
    const revisions = project.results().examples.filter(({ file }) => file === 'revised.rs');
    expect(new Set(revisions.map(({ fingerprint }) => fingerprint)).size).toBe(2);
  });

  test('an ignored file says why, and a malformed directive is an error at its line', () => {
    expect(resultOf('ignored/unknown')?.reason).toContain('`needs-moonlight`');
    expect(resultOf('ignored/target')?.reason).toContain('`only-windows`');
    expect(project.results().problems).toMatchObject([
      { severity: 'error', code: 'bad-test-directive', file: 'ui/failed/malformed.rs', line: 1 },
    ]);
  });

  test('`--include-ignored` does not run a file whose directive is unknown', async () => {
    await project.run('ui/ignored', '--include-ignored', '--out', 'all');
    const outcomes = project.results('all').examples.map(({ id, results }) => [id, results.rustc.outcome]);
    expect(Object.fromEntries(outcomes)).toEqual({
      'ignored/bare-return/1': 'ignored',
      'ignored/target/1': 'passed',
      'ignored/unknown/1': 'ignored',
    });
  });
});

test('a folder with Markdown is a suite only with `files`, and `default-mode` reaches a file given by path', async () => {
  const project = new Project({
    'ui/README.md': '```rust\nlet a = 1;\n```\n',
    'ui/a.rs': MAIN,
    'suite.toml': '[books.ui]\npath = "ui"\nfiles = true\ndefault-mode = "check-fail"\n',
  });
  expect(await project.load('ui')).toMatchObject({
    examples: [{ id: 'ui/README/1' }],
    problems: [{ code: 'suite-not-run', file: expect.stringContaining('ui/README.md') }],
  });
  expect((await project.run('list', '--config', 'suite.toml')).stdout).toMatch(/^ui\/a\/1\t.*check-fail}$/);
  expect((await project.run('list', 'ui/a.rs', '--config', 'suite.toml')).stdout).toMatch(/check-fail}$/);
});

test('a README that includes its `.rs` file is not taken for a hidden suite', async () => {
  const project = new Project({ 'docs/README.md': '```rust\n{{#include a.rs}}\n```\n', 'docs/a.rs': MAIN });
  expect((await project.load('docs')).problems).toEqual([]);
});

test('a misspelt `ERROR` is a malformed directive', async () => {
  const { problems } = await new Project({ 'a.rs': 'fn main() {} //~ EROR x\n//~ NOTE y' }).load('a.rs');
  expect(problems).toMatchObject([{ code: 'bad-test-directive', line: 1 }]);
});

test('a failure over two files for one module is not kept once one of them is gone', async () => {
  const project = new Project({ 'ui/a.rs': `mod b;\n${MAIN}`, 'ui/b.rs': '', 'ui/b/mod.rs': '' });
  expect((await project.run('ui')).exitCode).toBe(1);
  rmSync(project.path('ui/b'), { recursive: true });
  expect((await project.run('ui')).exitCode).toBe(0);
});

test('props of a revision are never proposed for another', async () => {
  const code = 'fn main() { assert!(cfg!(x)) }';
  const project = new Project({ 'ui/a.rs': `//@ revisions: x y\n${code}` });
  await project.run('ui');
  await project.run('props', 'bless');
  const { problems } = await project.write({ 'ui/a.rs': `//@ revisions: y x\n${code}` }).load('ui');
  expect(problems).toMatchObject([{ message: expect.stringContaining('now `ui/a/y/1`') }]);
});

test("Kani's headers are props, and a file of harnesses needs no `main`", async () => {
  const text =
    '#![allow(unused)]\n// kani-verify-fail\n// compile-flags: --edition 2018\n#[kani::proof]\nfn p() {}\n';
  const [example] = (await new Project({ 'a.rs': text }).load('a.rs')).examples;
  expect(example.edition).toBe('2018');
  expect(example.source).toContain(`${text}fn main() {}`);
  expect(settingsFor(example, { name: 'kani', target: '' }).expectation).toEqual({
    kind: 'known-failure',
    stage: 'verify',
  });
});

test.each([
  ['only-x86', 'i686-unknown-linux-gnu', 'x86_64-unknown-linux-gnu'],
  ['only-arm', 'armv7-unknown-linux-gnueabihf', 'arm64ec-pc-windows-msvc'],
  ['only-unix', 'aarch64-apple-darwin', 'x86_64-pc-windows-gnu'],
  ['ignore-32bit', 'riscv64gc-unknown-linux-gnu', 'x86_64-unknown-linux-gnux32'],
  ['only-target: i686 x86_64 # why', 'x86_64-apple-darwin', 'aarch64-apple-darwin'],
  ['ignore-bitwidth: 64', 'wasm32-wasip1', 's390x-unknown-linux-gnu'],
  ['needs-threads', 'x86_64-unknown-freebsd', 'wasm32-unknown-unknown'],
])('`%s` runs on %s and not on %s', async (directive, ...targets) => {
  const [example] = (await new Project({ 'a.rs': `//@ ${directive}\n${MAIN}` }).load('a.rs')).examples;
  const kinds = targets.map((target) => settingsFor(example, { name: 'rustc', target }).expectation.kind);
  expect(kinds).toEqual(['succeed', 'ignore']);
});

test('any comments give at least one example', () => {
  const piece = fc.constantFrom(
    ...[
      '\n//@',
      '\n//@ revisions: a b',
      '//~',
      '[a]',
      '^',
      ' ERROR',
      ' a::b',
      ' run',
      ': ',
      '"',
      '1',
      ' E0308',
    ],
    ...[
      ' edition',
      ' compile-flags',
      ' only-',
      'target',
      '(',
      ' check-fail',
      ' rustc-env',
      '\nmod a;',
      '#[path]',
      'é',
    ],
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
      const blocks = blocksOf(parseFile('/a.rs', pieces.join('')), 'run-pass', []);
      expect(blocks.length).toBeGreaterThan(0);
      for (const { block } of blocks) expect(parseTags(block.info)?.standaloneCrate).toBe(true);
    }),
    { seed: 1, numRuns: 500 },
  );
});
