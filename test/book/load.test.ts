import { readdirSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findBlocks } from '../../src/book/markdown/blocks.js';
import { soup } from '../helpers/arbitraries.js';
import { block, mdBook, Project } from '../helpers/project.js';

const idsOf = async (project: Project, book?: string) =>
  (await project.load(book)).examples.map(({ id }) => id);

test('without a summary the folders are the outline', async () => {
  const project = new Project({
    'notes/flags.md': block('1'),
    'notes/flags/a.md': block('2'),
    'notes/z/deep/b.md': block('3'),
    'notes/node_modules/x/readme.md': block('4'),
  });
  symlinkSync(project.path('notes'), project.path('notes/z/circle'));
  expect(await idsOf(project, 'notes')).toEqual(['notes/flags/1', 'notes/flags/a/1', 'notes/z/deep/b/1']);
});

test("one file, or the source folder, takes its book's edition", async () => {
  const project = new Project(mdBook({ A: block('1'), B: block('2') }, '2024'));
  expect((await project.load('src/b.md')).examples).toMatchObject([{ id: 'b/b/1', edition: '2024' }]);
  expect(await idsOf(project, 'src')).toEqual(['Book/A/1', 'Book/B/1']);
});

test('`src` moves the sources, and the edition defaults to 2015', async () => {
  const project = new Project({
    'book.toml': '[book]\nsrc = "text"\ntitle = "T"',
    'text/SUMMARY.md': '- [A](a.md)',
    'text/a.md': block('1'),
  });
  expect((await project.load()).examples).toMatchObject([{ id: 'T/A/1', file: 'a.md', edition: '2015' }]);
});

test('a missing or repeated chapter is reported at its entry, and is not created', async () => {
  const project = new Project({
    ...mdBook({ Traits: block('1') }),
    'src/SUMMARY.md': '- [Typo](triats.md)\n  - [Traits](traits.md)\n- [Again](./traits.md)\n',
  });
  const { problems, examples } = await project.load();
  expect(problems).toMatchObject([
    { severity: 'error', line: 1, message: expect.stringContaining('did you mean `traits.md`') },
    { severity: 'error', line: 3, message: expect.stringContaining('listed twice') },
  ]);
  expect(examples.map(({ id }) => id)).toEqual(['Book/Typo/Traits/1']);
  expect(readdirSync(project.path('src'))).toEqual(['SUMMARY.md', 'traits.md']);
});

test.each([
  ['[book\ntitle = 1', 'Invalid TOML'],
  ['[rust]\nedition = "2020"', 'rust.edition'],
  ['[rust]\nediton = "2021"', 'editon'],
])('an unusable book.toml is an error, not a guess: %j', async (toml, message) => {
  const { problems, examples } = await new Project({
    ...mdBook({ A: block('1') }),
    'book.toml': toml,
  }).load();
  expect(problems).toMatchObject([{ severity: 'error', message: expect.stringContaining(message) }]);
  expect(examples).toEqual([]);
});

test('other preprocessors are mentioned once', async () => {
  const toml = '[preprocessor.links]\n[preprocessor.spec]\n[preprocessor.toc]\n';
  const { problems } = await new Project({
    ...mdBook({ A: block('1'), B: block('2') }),
    'book.toml': toml,
  }).load();
  expect(problems).toMatchObject([{ severity: 'warning', message: expect.stringContaining('(spec, toc)') }]);
});

test('a block is found at its line after any Markdown that leaves no block open', () => {
  fc.assert(
    fc.property(
      soup(['\n', '\n\n', '> ', '- ', '    ', '# ', '[^a]: ', '[a]: b', 'text', '|', '***', '\t']),
      (noise) => {
        fc.pre(!/[<`~\r]/.test(noise));
        const { blocks } = findBlocks(`${noise}\n\n${block('let x = 1;')}`);
        expect(blocks.at(-1)).toMatchObject({
          info: 'rust',
          start: noise.split('\n').length + 1,
          code: ['let x = 1;'],
        });
      },
    ),
    { numRuns: 300 },
  );
});
