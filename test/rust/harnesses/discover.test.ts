import fc from 'fast-check';
import { expect, test } from 'vitest';
import { discoverHarnesses } from '../../../src/rust/harnesses/discover.js';
import { offsetAt, positionAt } from '../../../src/rust/harnesses/positions.js';
import { reachableFrom } from '../../../src/rust/harnesses/reach.js';
import { hasHarnesses } from '../../../src/rust/harnesses/use.js';

test.each([
  ['mod a { mod b { #[kani::proof] pub(crate) async fn f() {} } }', ['a::b::f']],
  ['fn main() { if true { #[::kani::proof] fn f() {} } }', ['main::f']],
  ['#[cfg_attr(all(kani, unix), inline, kani::proof)] fn f() {}', ['f']],
  ['use kani::{any, proof}; #[proof] fn f() {}', ['f']],
  ['use kani::any; #[proof] fn f() {}', []],
  ['// #[kani::proof]\nfn f() { "#[kani::proof] fn g() {}"; }', []],
])('%s has the harnesses %j', (source, names) => {
  expect(discoverHarnesses(source).harnesses.map(({ name }) => name)).toEqual(names);
  expect(hasHarnesses(source)).toBe(names.length > 0);
});

test.each([
  ['f', '', 'f'],
  ['f', 'use super::*;', 'f'],
  ['f', 'use crate::a::f;', 'a::f'],
  ['super::a::f::<u8>', '', 'a::f'],
  ['crate::S::<Vec<u8>>::f', '', 'S::f'],
  ['g', 'use crate::{a::{self as b}}; use b::f as g;', 'a::f'],
  ['W::<u16>::f', 'use super::*;', 'W::<u16>::f'],
  ['nowhere::f', 'use super::*;', 'nowhere::f'],
  ['<T as Clone>::clone', 'use super::T;', '<T as Clone>::clone'],
  ['std::mem::swap', '', 'std::mem::swap'],
])('proof_for_contract(%s) after `%s` names %s', (path, imports, name) => {
  const source = `fn f() {} mod a { fn f<T>() {} } impl<X: Fn() -> u8> S<X> where X: Copy { fn f() {} }
    struct S<X>(X); struct T; struct W<X>(X); impl W<u8> { fn f() {} } impl W<u16> { fn f() {} }
    impl Clone for T { fn clone(&self) {} }
    mod verify { ${imports} #[kani::proof_for_contract(${path})] fn h() {} }`;
  expect(discoverHarnesses(source).harnesses[0]?.target?.name).toBe(name);
});

test.each([
  ['f', 'use super::*;', 'f'],
  ['f::<_>', 'use super::*;', 'f::<_>'],
  ['f::<u8>', 'use super::*;', undefined],
  ['f', 'use super::*; may_define_f!();', undefined],
  ['f', 'use std::mem::*;', undefined],
  ['f', '#[cfg(a)] use super::f; #[cfg(not(a))] use other::f;', undefined],
])(
  'the place of a generic target is trusted only if `%s` after `%s` surely means it',
  (path, items, placed) => {
    const source = `fn f<T>() {} mod verify { ${items} #[kani::proof_for_contract(${path})] fn h() {} }`;
    expect(discoverHarnesses(source).harnesses[0]?.placedPath).toBe(placed);
  },
);

test('a function reaches what it names, and the trait methods of the types that it names', () => {
  const source = `fn start() { alias(); Used::new(); }
    use self::called as alias;
    fn called() { YES; } fn uncalled() { NO; }
    struct Used; impl Used { fn new() { YES; } fn other() { NO; } } impl Drop for Used { fn drop(&mut self) { YES; } }
    struct Unused; impl Unused { fn new() { NO; } } impl Drop for Unused { fn drop(&mut self) { NO; } }
    mod elsewhere { fn start() { NO; } }`;
  const isReachable = reachableFrom(source, { line: 1, column: 4 });
  const marks = [...source.matchAll(/YES|NO/g)];
  expect(marks.map(({ index }) => (isReachable(positionAt(source, index)) ? 'YES' : 'NO'))).toEqual(
    marks.map(([mark]) => mark),
  );
});

const PIECES = [
  '#[kani::proof]',
  '#[kani::proof_for_contract(',
  '#[cfg_attr(kani,',
  'fn f()',
  'fn',
  'impl',
  'mod a',
  'use kani::',
  'for',
  'as',
  'é😀',
  ...'{}()]<>;\n',
];
const sources = fc.array(fc.constantFrom(...PIECES), { size: 'medium' }).map((pieces) => pieces.join(' '));

test('in any text, a harness is discovered only if the quick test also sees one', () => {
  fc.assert(
    fc.property(
      sources,
      (source) => discoverHarnesses(source).harnesses.length === 0 || hasHarnesses(source),
    ),
  );
});

test('a position leads back to its offset', () => {
  fc.assert(
    fc.property(
      sources,
      sources,
      (before, after) =>
        offsetAt(before + after, positionAt(before + after, before.length)) === before.length,
    ),
  );
});
