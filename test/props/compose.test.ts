import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { joinBlocks } from '../../src/props/compose/join.js';
import { block, mdBook, Project } from '../helpers/project.js';

const say = (directive: string) => `<!-- bookrunner: ${directive} -->\n`;
const linesOf = (code: string, file: string) =>
  code.split('\n').map((text, index) => ({ text, origin: { file, line: index + 1 } }));
const join = (...blocks: string[]) => joinBlocks(blocks.map((code, index) => linesOf(code, String(index))));

describe('joining blocks', () => {
  test.each([
    ['statements add up', ['let a = 1;', 'a;'], 'let a = 1; a;'],
    [
      'an item replaces, with its docs',
      ['/// Old.\nfn f() {}\nfn g() {}', 'fn f(_: u8) {}'],
      'fn g() {} fn f(_: u8) {}',
    ],
    ['types and values are apart', ['mod a {}', 'fn a() {}'], 'mod a {} fn a() {}'],
    [
      'a mutable static has its own name',
      ['static mut A: u8 = 0;', 'static mut B: u8 = 0;'],
      'static mut A: u8 = 0; static mut B: u8 = 0;',
    ],
    [
      'cfgs are apart',
      ['#[cfg(unix)] fn f() {}', '#[cfg(windows)] fn f() {}'],
      '#[cfg(unix)] fn f() {} #[cfg(windows)] fn f() {}',
    ],
    ['main replaces main', ['fn main() { 1; }', 'fn main() { 2; }'], 'fn main() { 2; }'],
    ['statements replace main', ['struct A; fn main() {}', 'assert!(true);'], 'struct A; assert!(true);'],
    [
      'main replaces statements',
      ['struct A; let a = A; dbg!(1); make!(B);', 'fn main() {}'],
      'struct A; make!(B); fn main() {}',
    ],
    ['items leave main', ['fn main() { f() } fn f() {}', 'fn f() { 1; }'], 'fn main() { f() } fn f() { 1; }'],
    [
      'a trait impl',
      ['impl<T> A for B<T> { fn f() {} } impl C for B {}', 'impl<T: D<T>> A for B<T> where T: E {}'],
      'impl C for B {} impl<T: D<T>> A for B<T> where T: E {}',
    ],
    [
      'a method',
      ['impl A { fn f() {} fn g() {} } impl B { fn f() {} }', 'impl A { fn f(_: u8) {} }'],
      'impl A { fn g() {} } impl B { fn f() {} } impl A { fn f(_: u8) {} }',
    ],
    [
      'one name of an import',
      ['use a::{b, c::{self, D}};', 'use a::c; struct D;'],
      'use a::{b, c::{ }}; use a::c; struct D;',
    ],
    ['an import keeps its crate', ['extern crate a;', 'use a::a;'], 'extern crate a; use a::a;'],
    [
      'a macro, in place',
      ['macro_rules! m { () => {} } fn f() { m!() }', 'macro_rules! m { () => { 1; } }'],
      'macro_rules! m { () => { 1; } } fn f() { m!() }',
    ],
    [
      'crate attributes lead, once',
      ['#![a]\nstruct A;', '//! Doc.\n#![a]\n#![b]\nA;'],
      '//! Doc. #![a] #![b] struct A; A;',
    ],
    ['an open expression is closed', ['println!("a")', 'let b = 1;'], 'println!("a") ; let b = 1;'],
    ['the closing Ok stays last', ['f()?;\nOk::<(), E>(())', 'g()?'], 'f()?; g()? ; Ok::<(), E>(())'],
    ['one closing Ok is left', ['Ok::<(), E>(())', 'Ok::<(), F>(())'], 'Ok::<(), F>(())'],
    ['a block closes what another opened', ['fn main() {', '}'], 'fn main() { }'],
  ])('%s', (_, blocks, joined) => {
    const texts = join(...blocks).map(({ text }) => text);
    expect(texts.join(' ').replace(/\s+/g, ' ').trim()).toBe(joined);
  });

  test('every character keeps its file, line and column, and the last block loses none', () => {
    const parts = [
      'fn a() {}',
      'struct B;',
      'let c = "\n\n";',
      'use d::{a, B};',
      'impl B { fn e() {} }',
      'if f {} else {}',
      'fn main() {}',
      'g!();',
      '// h\n',
      '\n',
      ' ',
      '{',
      'i',
    ];
    const code = fc.array(fc.constantFrom(...parts), { maxLength: 8 }).map((some) => some.join(''));
    fc.assert(
      fc.property(fc.array(code, { minLength: 2, maxLength: 4 }), (blocks) => {
        const lines = join(...blocks);
        for (const { text, origin } of lines.filter(({ origin }) => origin)) {
          const written = blocks[Number(origin?.file)].split('\n')[Number(origin?.line) - 1];
          expect(written.slice(text.length - text.trimStart().length, text.length)).toBe(text.trimStart());
        }
        const own = lines.filter(({ origin, borrowed }) => origin && !borrowed).map(({ text }) => text);
        expect(own.join('').replace(/\s/g, '')).toBe(blocks.at(-1)?.replace(/\s/g, ''));
      }),
    );
  });
});

describe('directives in the book', () => {
  test('merge after the tags and before every other source', async () => {
    const { examples, problems } = await new Project({
      ...mdBook({
        A: say('timeout: 1') + say('compile-flags: --edition 2018') + block('// rustc-timeout: 2\n1;'),
      }),
      'configs/books/Book/defaults.props': '// timeout: 3',
    }).load();
    expect(problems).toEqual([]);
    expect(examples[0].edition).toBe('2018');
    expect(examples[0].directives.map(({ text, origin }) => `${origin.line} ${text}`)).toEqual([
      '1 timeout: 1',
      '2 compile-flags: --edition 2018',
      '4 rustc-timeout: 2',
      '1 timeout: 3',
    ]);
  });

  test.each([
    ['contineus', 'bad-directive', 'did you mean `continues`'],
    ['continues: yes', 'bad-directive', 'takes no value'],
    ['rustc-continues', 'bad-directive', 'holds for every tool'],
    ['output: below', 'bad-directive', 'write `output: next-block`'],
    ['please run this', 'bad-directive', 'is not a directive'],
    ['example: 3f9a1c0d72be', 'bad-directive', 'no use in the book'],
    ['continues', 'bad-continues', 'needs an earlier example'],
    ['prelude: gone.rs', 'bad-prelude', '`gone.rs` does not exist'],
    ['output: next-block', 'bad-output', 'needs a code block after'],
  ])('`%s` is an error at its line', async (directive, code, message) => {
    const chapters = {
      Before: block('0;'),
      A: `text\n\n${say(directive)}${block('1;')}`,
      After: block('2;'),
    };
    const { examples, problems } = await new Project(mdBook(chapters)).load();
    expect(problems).toMatchObject([
      { severity: 'error', code, line: 3, message: expect.stringContaining(message) },
    ]);
    expect(examples[1].defect !== undefined).toBe(code !== 'bad-directive');
  });

  test('defaults chain a chapter, with its prelude once and each .diff applied', async () => {
    const { examples, problems } = await new Project({
      ...mdBook({ A: block('let a = 0;') + block('let b = a;') + block('b;') }),
      'configs/books/Book/A/defaults.props': '// continues\n// prelude: shared.rs',
      'configs/books/Book/A/shared.rs': 'let first = ();\n',
      'configs/books/Book/A/1.diff': '- 1\n+ 1 let a = 1;',
    }).load();
    expect(problems).toEqual([]);
    expect(examples[2].source).toContain('{\nlet first = ();\nlet a = 1;\nlet b = a;\nb;\n}');
  });

  test('a block that continues a broken one is broken', async () => {
    const chapter = block('{{#include gone.rs}}') + say('continues') + block('1;', 'compile_fail');
    const { examples } = await new Project(mdBook({ A: chapter })).load();
    expect(examples[1].defect).toMatch(/it continues .*a\.md:1, which is broken/);
  });

  test('work in doc comments, where the next block is that of the same comment', async () => {
    const docs = (markdown: string) => markdown.replace(/^(?=.)/gm, '/// ');
    const printing = say('continues') + say('output: next-block') + block('a;', '');
    const { examples, problems } = await new Project({
      'Cargo.toml': '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n',
      'src/lib.rs':
        `${docs(block('let a = 1;', '') + printing + block('  out', 'text'))}pub fn f() {}\n` +
        `${docs(say('output: next-block') + block('1;'))}pub fn g() {}\n${docs(block('2;'))}pub fn h() {}\n`,
    }).load('Cargo.toml');
    expect(examples[1].source).toContain('let a = 1;\na;');
    expect(examples[1].output?.lines).toMatchObject([{ text: '  out', origin: { line: 10 } }]);
    expect(problems).toMatchObject([{ code: 'bad-output', line: 13 }]);
  });

  test('the output block is no example, and is not what the next one continues', async () => {
    const chapter =
      say('output: next-block') +
      block('let a = 1;') +
      say('ignore') +
      block('out', '') +
      say('continues') +
      block('a;');
    const { examples, problems } = await new Project(mdBook({ A: chapter })).load();
    expect(examples.map(({ line }) => line)).toEqual([2, 10]);
    expect(examples[1].source).toContain('let a = 1;\na;');
    expect(problems).toMatchObject([{ severity: 'warning', code: 'bad-output', line: 6 }]);
  });
});
