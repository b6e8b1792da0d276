import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { describeNearMiss } from '../../src/example/near-misses.js';
import { parseTags } from '../../src/example/tags.js';
import { block, mdBook, Project } from '../helpers/project.js';

const PIECES = [
  ...[
    'rust',
    'ignore',
    'ignore-x',
    'no_run',
    'should_panic',
    'compile_fail',
    'test_harness',
    'standalone_crate',
  ],
  ...[
    'edition2018',
    'editionx',
    'E0308',
    'custom',
    'text',
    'a=b',
    '{',
    '}',
    '.c',
    '{.rust}',
    '{k="v"}',
    '"rust"',
    '"',
  ],
  ...['(note)', '(', '-', '!', 'é', ...Array(8).fill(','), ' ', ' ', ' '],
];

test('a block is collected exactly when rustdoc collects it, for any tags', async () => {
  const infos = fc
    .sample(fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }), 3000)
    .map((parts) => parts.join('').trim());
  const project = new Project({ 'tags.md': infos.map((info) => block('1', info)).join('') });
  const { stdout } = await execa('rustdoc', ['--test', 'tags.md', '--test-args', '--list'], {
    cwd: project.folder,
    env: { RUSTC_BOOTSTRAP: '1' },
  });
  const theirs = new Set([...stdout.matchAll(/\(line (\d+)\)/g)].map(([, line]) => (Number(line) - 1) / 3));
  expect(theirs.size).toBeGreaterThan(500);
  expect(infos.filter((info, index) => (parseTags(info) !== undefined) !== theirs.has(index))).toEqual([]);
});

test.each([
  ['rs', '`rust`'],
  ['Rust', '`rust`'],
  ['should-panic', '`should_panic`'],
  ['rust,should_painc', 'has no effect; did you mean `should_panic`'],
  ['rust,edition2020', 'has no effect'],
  ['editable', 'does not test'],
  ['rsut', '`rust`'],
  ['{rust}', '`rust`'],
  ['rust:main.rs', '`rust`'],
  ['rust,compile_fail,E308', 'did you mean `E0308`'],
  ['rust,compile_fail,e0308', 'did you mean `E0308`'],
  ['rust,editable,should_panic', 'does not test'],
  ['rust,file=a/b.rs', 'does not test'],
])('%s gets a warning', (info, message) => {
  expect(describeNearMiss(info, parseTags(info) !== undefined)).toContain(message);
});

test.each([
  '',
  'rust',
  'text',
  'ruby',
  'rst',
  'compile_fail,E0308',
  'gitignore',
  'rust,editable',
  'rust,editable,ignore',
  'toml',
])('%j gets none', (info) => {
  expect(describeNearMiss(info, parseTags(info) !== undefined)).toBeUndefined();
});

test('`tagged-only` leaves out blocks with no tag', async () => {
  const project = new Project({
    ...mdBook({ A: `${block('1', '')}\n    indented prose\n\n${block('2')}` }),
    'bookrunner.toml': '[books.own]\npath = "."\ntagged-only = true',
  });
  expect((await project.run('list')).stdout).toBe('Book/A/7\tsrc/a.md:7\trust');
});
