import { execa } from 'execa';
import { expect, test } from 'vitest';
import { block, CLI, type Files, mdBook, Project } from '../helpers/project.js';

const chain = (length: number, textOf: (next: string) => string, last: string): Files =>
  Object.fromEntries(
    Array.from({ length }, (_, n) => [
      `src/${n}.md`,
      n + 1 < length ? textOf(`{{#include ${n + 1}.md}}`) : last,
    ]),
  );
const deepSummary = Array.from({ length: 40 }, (_, n) => `${'  '.repeat(n)}- [D]()\n`).join('');

test.each<[string, Files, string]>([
  ['file size', { 'src/big.md': 'x'.repeat(9 << 20) }, 'limit of 8 MiB'],
  ['outline depth', { 'src/SUMMARY.md': `- [Fine](fine.md)\n${deepSummary}` }, 'limit of 32 levels'],
  ['include depth', chain(12, (next) => next, 'end'), 'limit of 10 includes'],
  ['the number of includes', chain(9, (next) => next.repeat(20), ''), 'at most 10000 includes'],
  ['total expansion', chain(3, (next) => `${next}\n`.repeat(50), 'a\n'.repeat(100_000)), 'limit of 16 MiB'],
  ['nesting in a chapter', { 'src/big.md': `${'> '.repeat(50_000)}\`\`\`` }, 'limit of 100'],
  ['lines in a chapter', { 'src/big.md': `\t${'\n'.repeat(7 << 20)}` }, 'limit of 200000 lines'],
])('past the limit on %s, the refusal is clear and fits in a small heap', async (_, files, message) => {
  const project = new Project({
    ...mdBook({ Fine: block('1'), Big: '{{#include 0.md}}' }),
    'src/0.md': '',
    ...files,
  });
  const { exitCode, stdout, stderr } = await execa(
    process.execPath,
    ['--max-old-space-size=200', CLI, 'list'],
    {
      cwd: project.folder,
      reject: false,
    },
  );
  expect(stderr).toContain(message);
  expect(stdout).toContain('Book/Fine/1');
  expect(exitCode).toBe(1);
});

test.each([
  ['openings of includes', '{{#include '.repeat(300_000)],
  ['escapes', '\\{{#'.repeat(300_000)],
  ['spaces in a directive', `{{${' '.repeat(1_000_000)}`],
  ['directives on one line', '{{#title a}}'.repeat(200_000)],
  ['brackets in code', block('('.repeat(200_000) + ')'.repeat(200_000))],
  ['qualifiers in code', block('unsafe '.repeat(200_000))],
  ['crates in code', block('extern crate a;\n'.repeat(50_000))],
])('a flood of %s neither hangs nor hides the next example', async (_, flood) => {
  const { examples } = await new Project(mdBook({ A: `${flood}\n\n${block('last')}` })).load();
  expect(examples.at(-1)?.code).toMatchObject([{ text: 'last' }]);
});
