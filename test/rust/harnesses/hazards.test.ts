import { expect, test } from 'vitest';
import { followsAssertion } from '../../../src/rust/harnesses/assertions.js';
import { hasMutableStatics, usesFloats } from '../../../src/rust/harnesses/hazards.js';
import { positionAt } from '../../../src/rust/harnesses/positions.js';
import { tokenize } from '../../../src/rust/tokens.js';

test.each([
  ['x as f32', true],
  ['time.as_secs_f64()', true],
  ['0.5', true],
  ['let a = 1. - b;', true],
  ['(1e3)', true],
  ['2f32', true],
  ['a..1.5', true],
  ['pair.0.1', false],
  ['0..9', false],
  ['1.max(2)', false],
  ['0xf32 + 0x1e + 1usize', false],
  ['"1.5" // f32', false],
])('`%s` has floats: %s', (code, expected) => {
  expect(usesFloats(tokenize(code).trees)).toBe(expected);
});

test.each([
  ['static mut N: u8 = 0;', true],
  ['static N: AtomicU8 = AtomicU8::new(0);', true],
  ['thread_local!(static N: Cell<u8> = Cell::new(0));', true],
  ["static NAMES: [&'static str; 2] = [A, B];", false],
  ["fn f(_: &'static mut u8) {}", false],
])('`%s` has mutable statics: %s', (code, expected) => {
  expect(hasMutableStatics(tokenize(code).trees)).toBe(expected);
});

test.each([
  ['assert!(a); HERE;', true],
  ['if a {} kani::assert(a, ""); if b { HERE }', true],
  ['HERE; assert!(a);', false],
  ['if a { assert_eq!(a, b); } HERE;', false],
  ['match a { 0 => assert!(a), _ => HERE }', false],
  ['assert!(a); fn inner() { HERE }', false],
])('in `%s`, HERE follows an assertion: %s', (body, expected) => {
  const source = `fn f() { ${body} }`;
  expect(followsAssertion(source, positionAt(source, source.indexOf('HERE')))).toBe(expected);
});
