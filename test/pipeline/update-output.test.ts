import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesLines, updatePattern } from '../../src/results/judge/line-diff.js';
import { block, mdBook, Project } from '../helpers/project.js';

const printing = (text: string, expected: string) =>
  `<!-- bookrunner: output: next-block -->\n${block(`print!(${JSON.stringify(text)});`)}\n\`\`\`text\n${expected}\`\`\`\n`;
const quoted = (text: string) => text.replace(/^(?=.*\n)/gm, '> ').replaceAll('> \n', '>\n');

test('only the lines that differ change, in whatever form the file has', async () => {
  const chapter = (isNew: boolean) =>
    [
      '\ufeff# One  \n',
      printing('took 12 ms\nsame\nnew\n', `took [..] ms\nsame  \n${isNew ? 'new\n' : 'old\nolder\n'}`),
      quoted(printing('a\n\nb\n', isNew ? 'a\n\nb\n' : '')),
      printing('first\nx\ny\nlast\n', `first\n...\n${isNew ? 'last' : 'end'}\n`),
      printing('included\n', '{{#include out.txt}}\n'),
    ]
      .join('\n')
      .replaceAll('\n', '\r\n');
  const utf16 = (isNew: boolean) => Buffer.from(`\ufeff${printing('é\n', isNew ? 'é\n' : 'e\n')}`, 'utf16le');
  const project = new Project({
    ...mdBook({ One: chapter(false), Two: '' }),
    'src/two.md': utf16(false),
    'src/out.txt': 'old\n',
  });

  const run = await project.run('--update-output');
  expect(run.exitCode, run.all).toBe(0);
  expect(run.stdout).toContain('Updated the output in src/one.md');
  expect(project.read('src/one.md')).toBe(chapter(true));
  expect(project.read('src/out.txt')).toBe('included\n');
  expect(readFileSync(project.path('src/two.md'))).toEqual(utf16(true));
});

test('a block in a doc comment keeps its markers', async () => {
  const library = (output: string) =>
    `${printing('2\n3\n', output).replace(/^(?=.*\n)/gm, '    /// ')}    pub fn f() {}\n`;
  const manifest = '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n';
  const project = new Project({ 'Cargo.toml': manifest, 'src/lib.rs': library('1\n') });
  const run = await project.run('Cargo.toml', '--update-output');
  expect(run.exitCode, run.all).toBe(0);
  expect(project.read('src/lib.rs')).toBe(library('2\n3\n'));
});

test('an output that would break its block is refused, with the reason', async () => {
  const chapter = printing('\u0060\u0060\u0060\n', 'old\n');
  const project = new Project(mdBook({ One: chapter }));
  const run = await project.run('--update-output');
  expect([run.exitCode, run.stdout]).toEqual([1, expect.stringContaining('left the block alone')]);
  expect(project.read('src/one.md')).toBe(chapter);
});

test.each([
  ['a[..]c', 'abc', true],
  ['a[..]c', 'ac', true],
  ['[..]b[..]', 'abc', true],
  ['ab[..]bc', 'abc', false],
  ['a[..]', 'ba', false],
])('%s on %s: %s', (pattern, line, matches) => {
  expect(matchesLines([pattern], [line])).toBe(matches);
});

test('an updated pattern always matches', () => {
  const lines = (...more: string[]) =>
    fc.array(fc.constantFrom('a', 'b', 'ab', '', ...more), { maxLength: 8 });
  fc.assert(
    fc.property(lines('...', 'a[..]'), lines(), (pattern, printed) => {
      const updated = updatePattern(pattern, printed)!.map((line) =>
        typeof line === 'number' ? pattern[line] : line,
      );
      expect(matchesLines(updated, printed)).toBe(true);
    }),
  );
});
