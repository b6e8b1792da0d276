import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wrap } from '../../src/example/wrap.js';
import { soup } from '../helpers/arbitraries.js';
import { block, mdBook, Project } from '../helpers/project.js';

const linesOf = (code: string) =>
  code.split('\n').map((text, index) => ({ text, origin: { file: 'a.md', line: index + 1 } }));

test('attributes and crates are lifted, and each piece keeps its line', () => {
  const { lines } = wrap(
    linesOf('#![allow(\n  x, // ]\n)] let a = 1;\n\n#[macro_use] extern crate b; b!();'),
    false,
  );
  expect(lines.map(({ text, origin }) => `${origin?.line ?? '-'} ${text.trim()}`.trim())).toEqual([
    '- #![allow(unused)]',
    '1 #![allow(',
    '2 x, // ]',
    '3 )]',
    '5 #[macro_use] extern crate b;',
    '- fn main() {',
    '3 let a = 1;',
    '4',
    '5 b!();',
    '- }',
  ]);
});

test('a `main` that wrapping buries gets a warning', async () => {
  const { problems } = await new Project(mdBook({ A: block('let n = 1;\nfn main() { panic!() }') })).load();
  expect(problems).toMatchObject([
    { severity: 'warning', line: 1, message: expect.stringContaining('beside `fn main`') },
  ]);
});

test('wrapping any code loses none of it and repeats none', () => {
  const pieces = [
    '#![a]',
    '#[b]',
    'extern crate c;',
    'fn main() {}',
    'let x = 1;',
    'Ok(())',
    '\n',
    '\n\n',
    ' ',
    '// d',
    '"e\n\nf"',
    ';',
  ];
  // What rustdoc would drop is made a comment.
  const characters = (text: string) => [...text.replaceAll('// ', '').replace(/\s/g, '')].sort().join('');
  fc.assert(
    fc.property(soup(pieces, 12), (code) => {
      const written = wrap(linesOf(code), false).lines.filter(({ origin }) => origin);
      expect(characters(written.map(({ text }) => text).join(''))).toBe(characters(code));
    }),
    { numRuns: 1000 },
  );
});
