import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/example/example.js';
import { wrap } from '../../src/example/wrap.js';
import { doctestsIn } from '../book/doctests.js';
import { block, Project } from '../helpers/project.js';

const PIECES = [
  ...[
    '#![allow(dead_code)]',
    '#![deny(missing_docs)]',
    '#![recursion_limit = "99"]',
    '//! Inner.',
    '/*! Inner. */',
  ],
  ...['/// Outer.', '/** Outer. */', '#[allow(dead_code)]', '// Plain.', '//// Plain.', '/**/'],
  ...['extern crate core as _;', '#[macro_use] extern crate alloc as _;'],
  ...['const _: u8 = 1;', 'fn main() {}', 'let _a = 1;', 'assert!(true);', '{}'],
];

/** Without layout, plain comments and the `extern crate` of the crate that holds the docs. */
const essenceOf = (crate: string) =>
  crate
    .replace('#[allow(unused_extern_crates)]\nextern crate r#listed;', '')
    .replace(/(?<!\/)(\/\/|\/\/\/\/) .*|\/\*\*\//g, '')
    .replace(/(\/\/[/!].*)/g, '$1¶')
    .replace(/\s/g, '');

test("attributes, doc comments, crates and statements in any order get rustdoc's verdict", async () => {
  const codes = [
    ['#![deny(missing_docs)]', '//! Inner.', '/// Outer.', 'const _: u8 = 1;'],
    ['let _a = 1;', '/// Outer.'],
    ['#[derive(Debug)]'],
    ...fc.sample(fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 }), 500),
  ];
  const listed = await doctestsIn(codes.map((lines) => block(lines.join('\n'))));
  const { folder } = new Project();
  const compiles = async (input: string) =>
    !(await execa('rustc', ['-', '--edition=2021', '--emit=metadata'], { input, cwd: folder, reject: false }))
      .failed;
  const runsMain = (crate: string) => essenceOf(crate).split('fnmain()').length;

  const differences = [];
  for (const [index, lines] of codes.entries()) {
    const ours = textOf(
      wrap(
        lines.map((text) => ({ text })),
        false,
      ).lines,
    );
    const [{ code, crate = code }] = listed[index];
    // Only where the two crates differ does the compiler have to judge.
    if (essenceOf(ours) === essenceOf(crate)) continue;
    const verdicts = [await compiles(ours), await compiles(crate)];
    const agrees = verdicts[0] === verdicts[1] && (!verdicts[0] || runsMain(ours) === runsMain(crate));
    if (!agrees) differences.push(JSON.stringify({ lines, ours, crate, verdicts }));
  }
  expect(differences.join('\n')).toBe('');
});
