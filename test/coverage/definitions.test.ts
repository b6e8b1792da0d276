import fc from 'fast-check';
import { expect, test } from 'vitest';
import { definitionsIn } from '../../src/coverage/definitions.js';
import { comparePositions } from '../../src/coverage/regions.js';

test('functions get their qualified names at any depth', () => {
  const source = `
    fn top(f: fn(u8) -> u8) { let c = || { fn nested() {} }; }
    mod a { pub mod b { pub(crate) const unsafe fn deep() {} } }
    impl<T: Into<Vec<u8>>> Stack<T> where T: Copy { fn push(&self) {} }
    impl<F: Fn() -> u8> fmt::Display for &F { fn fmt() {} }
    trait Shape { fn required(); fn provided() {} }
    extern "C" { fn foreign(); }
    // fn comment() {}
    const S: &str = "fn text() {}";`;
  expect(definitionsIn(source).map(({ name }) => name)).toEqual([
    'top',
    'top::nested',
    'a::b::deep',
    'Stack<T>::push',
    '<&F as fmt::Display>::fmt',
    'Shape::provided',
  ]);
});

test('functions in macros and tests may be absent from a build', () => {
  const source = `
    macro_rules! m { () => { fn made() {} } }
    m! { fn passed() {} }
    #[cfg(test)] mod tests { fn helper() {} }
    #[test] fn case() {}
    #[cfg(kani)] mod proofs { fn check() { if !(a) { fn inner() {} } } }`;
  const present = definitionsIn(source).filter(({ kind, mayBeAbsent }) => kind === 'fn' && !mayBeAbsent);
  expect(present.map(({ name }) => name)).toEqual(['proofs::check', 'proofs::check::inner']);
});

test('a span is in bytes, and leaves out attributes', () => {
  expect(definitionsIn('#[inline]\n/* é */ fn é() {\n}')).toMatchObject([
    { start: [2, 10], bodyStart: [2, 18], end: [3, 2] },
  ]);
});

test('any text gives spans that hold their bodies', () => {
  const words = [
    'fn',
    'f',
    'impl',
    'for',
    'mod',
    '<',
    '>',
    '(',
    ')',
    '{',
    '}',
    '#',
    '[',
    ']',
    '"',
    '\n',
    'é',
    ';',
  ];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words, 'fn f() {'), { size: 'medium' }), (parts) => {
      for (const { start, bodyStart, end } of definitionsIn(parts.join(' '))) {
        expect([comparePositions(start, bodyStart), comparePositions(bodyStart, end)].map(Math.sign)).toEqual(
          [-1, -1],
        );
      }
    }),
  );
});
