import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitBody } from '../../src/rust/statements.js';
import { tokenize } from '../../src/rust/tokens.js';
import { soup } from '../helpers/arbitraries.js';

const RUST = [
  'fn ',
  'main',
  '(',
  ')',
  '{',
  '}',
  '[',
  ']',
  '#',
  '!',
  ';',
  '"',
  'r#"',
  '"#',
  "'",
  '\\',
  '//',
  '/*',
  '*/',
  '\n',
];

test('strings, characters, lifetimes and comments hide their delimiters', () => {
  const { trees, wellFormed } = tokenize(
    String.raw`'a '}' '\'' b'(' "\"{" br##"a"#}"## /* /* } */ { */ r#fn 1..2 é // {`,
  );
  expect(wellFormed).toBe(true);
  expect(trees.map(({ kind }) => kind).join(' ')).toBe(
    'lifetime literal literal literal string string word literal punctuation punctuation literal word',
  );
});

test.each(['(', '}', '(]', '"open', 'r#"open"', '/* /* */'])('%s is not well formed', (source) => {
  expect(tokenize(source).wellFormed).toBe(false);
});

test.each([
  ['#[a] pub(crate) const unsafe extern "C" fn f<const N: usize>() -> A<{ N }> {}', 'fn'],
  ['const X: A = A { a: 1 };', 'const'],
  ['const { 1 }', 'other'],
  ['static mut X: u8 = 1;', 'static'],
  ['unsafe extern "C" {}', 'extern'],
  ['unsafe {}', 'other'],
  ['extern crate a as b;', 'extern crate'],
  ['struct A(u8);', 'struct'],
  ['union.len();', 'other'],
  ['use a::{b, c};', 'use'],
  ['macro_rules! m { () => {} }', 'macro_rules'],
  ['a::b! { c }', 'macro-call'],
  ['let a = A { b };', 'other'],
])('%s is one statement: %s', (source, expected) => {
  const { statements } = splitBody(tokenize(`${source} fn next() {}`).trees);
  expect(statements.map(({ keyword, kind }) => keyword ?? kind)).toEqual([expected, 'fn']);
});

test('every token of any text belongs to exactly one attribute or statement', () => {
  fc.assert(
    fc.property(soup([...RUST, 'pub ', 'extern ', 'const ', '<', '>', '::', 'let ']), (source) => {
      const { trees } = tokenize(source);
      const { innerAttributes, statements } = splitBody(trees);
      const counts = statements.map(({ attributes, tokens }) => 2 * attributes.length + tokens.length);
      expect(counts.reduce((sum, count) => sum + count, 3 * innerAttributes.length)).toBe(trees.length);
      for (const { start, text } of trees) expect(source.startsWith(text, start)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});
