import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokenize, wordsIn } from '../../../src/rust/tokens.js';
import { includedCode } from '../../../src/tools/rustc/batch/includes.js';
import { soup } from '../../helpers/arbitraries.js';
import { Project } from '../../helpers/project.js';

const project = new Project({ 'made.rs': 'marker', 'broken.rs': '(' });
const included = (code: string) => includedCode(tokenize(code).trees, { OUT_DIR: project.folder });
const MADE = 'concat!(env!("OUT_DIR"), "/made.rs")';

test.each([
  `include!(${MADE})`,
  'std::include! { concat![env!("OUT_DIR"), "/", "made.rs",] }',
  `include!("${project.path('made.rs')}")`,
])('%s brings the code of its file', (code) => {
  expect([...wordsIn(included(code) ?? [])]).toEqual(['marker']);
});

test.each([
  'include!("made.rs")',
  'include!(concat!(env!("UNSET"), "/made.rs"))',
  'include!(concat!(env!("OUT_DIR"), "/missing.rs"))',
  'include!(concat!(env!("OUT_DIR"), "/broken.rs"))',
  'include!(concat!(env!("OUT_DIR"), "/m\\x61de.rs"))',
  `macro_rules! concat { ($($any:tt)*) => { "other.rs" } } include!(${MADE})`,
  'use std::include as take;',
  `mod other; include!(${MADE})`,
])('%s cannot be followed', (code) => {
  expect(included(code)).toBeUndefined();
});

test('no code around an include hides its file', () => {
  const noise = soup(['include', 'include_str', 'concat', 'env', '!', '()', '("/")', ',', '::', ' ', 'mod ']);
  fc.assert(
    fc.property(noise, noise, (before, after) => {
      const code = included(`${before}; include!(${MADE}); ${after}`);
      expect(code === undefined || wordsIn(code).has('marker')).toBe(true);
    }),
  );
});
