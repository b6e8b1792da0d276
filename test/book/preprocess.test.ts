// Scripts stand in for preprocessors here. .ci/checks/mdbook runs real ones, beside the real mdBook.
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findBlocks } from '../../src/book/markdown/blocks.js';
import { linesAsWritten, textOfLines } from '../../src/book/markdown/includes.js';
import { traceLines } from '../../src/book/markdown/preprocess/trace.js';
import { textOf } from '../../src/example/example.js';
import { block, type Files, mdBook, Project } from '../helpers/project.js';
import { loadIn } from './helpers.js';

/** A preprocessor that knows one of the two protocols, and runs `change` on `items`. */
const script = (key: 'items' | 'sections', change: string) => `
const [context, book] = JSON.parse(require('fs').readFileSync(0, 'utf8'));
const items = book.${key};
const first = items[0].Chapter;
${change};
console.log(JSON.stringify(book));`;

const table = (name: string, more = '') =>
  `[preprocessor.${name}]\ncommand = "node ${name}.cjs"\nrenderers = ["test"]\n${more}\n`;

const bookWith = (tables: string, files: Files) =>
  new Project({ ...mdBook({ A: block('1;') }), 'book.toml': `[book]\ntitle = "Book"\n${tables}`, ...files });

test('an unchanged block keeps its line and id, and a new one says who made it', async () => {
  const project = bookWith(table('adds', 'word = "made"'), {
    'src/a.md': `# A\n\n${block('kept();')}\n${block('{{#include b.rs}}')}`,
    'src/b.rs': '\nincluded();',
    'adds.cjs': script(
      'sections',
      `const made = '~~~rust\\n' + context.config.preprocessor.adds.word + '_for_' + context.renderer + '();\\n~~~\\n';
       first.content = 'More\\nlines\\n\\n' + first.content.replace('\`\`\`', made + '\`\`\`');
       first.name = 'Translated';
       items.push({ Chapter: { name: 'New', content: made, sub_items: [], path: 'new.md', parent_names: [] } })`,
    ),
  });
  const { examples, codes } = await loadIn(project, { preprocess: true });
  expect(examples.map(({ id, preprocessor, code }) => [id, preprocessor, textOf(code).trim()])).toEqual([
    ['Book/A/3-2', 'adds', 'made_for_test();'],
    ['Book/A/3', undefined, 'kept();'],
    ['Book/A/7', undefined, 'included();'],
    ['Book/New/1', 'adds', 'made_for_test();'],
  ]);
  expect(examples[2].code[1].origin).toEqual({ file: project.path('src/b.rs'), line: 2 });
  expect(codes).toEqual([]);
});

test('`before` and `after` order them, around `links` too, and otherwise their names do', async () => {
  const notes = (name: string) =>
    script(
      'items',
      `first.content = first.content.replace('end', '${name}:' + first.content.includes('#include') + ' end')`,
    );
  const { examples } = await loadIn(
    bookWith(table('a', 'after = ["links"]') + table('m') + table('z', 'before = ["links", "m"]'), {
      'src/a.md': block('{{#include b.rs}} end'),
      'src/b.rs': '//',
      ...Object.fromEntries(['a', 'm', 'z'].map((name) => [`${name}.cjs`, notes(name)])),
    }),
    { preprocess: true },
  );
  expect(examples.map(({ id, code }) => [id, textOf(code)])).toEqual([
    ['Book/A/1', '// z:true m:false a:false end'],
  ]);
});

test('only those that `mdbook test` would run are run, or without the flag named', async () => {
  const project = bookWith(
    `[preprocessor.html]\ncommand = "touch ran"\nrenderers = ["html"]
     [preprocessor.absent]\noptional = true
     [preprocessor.declines]\ncommand = "sh declines.sh"`,
    { 'declines.sh': 'echo "$@" >> asked; exit 1' },
  );
  expect((await loadIn(project)).problems).toMatchObject([
    { code: 'preprocessor-not-run', message: expect.stringMatching(/\(declines\).*`--preprocess`/) },
  ]);
  expect((await loadIn(project, { preprocess: false })).codes).toEqual([]);
  expect(existsSync(project.path('asked'))).toBe(false);

  expect(await loadIn(project, { preprocess: true })).toMatchObject({ codes: [], ids: ['Book/A/1'] });
  expect(project.read('asked')).toBe('supports test\n');
  expect(existsSync(project.path('ran'))).toBe(false);
});

test.each([
  ['echo it broke >&2; exit 3', /exit code 3.*it broke/s],
  ['echo chatter', /printed no book.*chatter/s],
  [`echo '{"items": [1]}'`, /not mdBook's chapters/],
  ['sleep 60', /did not end within/],
  ['yes', /printed more than 64 MiB/],
])('a preprocessor that fails is an error with its output: %s', async (source, message) => {
  const project = bookWith('[preprocessor.p]\ncommand = "sh p.sh"\nrenderers = ["test"]', { 'p.sh': source });
  const timeout = source.startsWith('sleep') ? 0.2 : undefined;
  const { problems, ids } = await loadIn(project, { preprocess: true, timeout });
  expect(problems).toMatchObject([
    { severity: 'error', code: 'preprocessor-failed', line: 3, message: expect.stringMatching(message) },
  ]);
  expect(ids).toEqual(['Book/A/1']);
});

test.each([
  ['[preprocessor.no-such-program]', 'missing-preprocessor'],
  ['[preprocessor.links]\nafter = ["index"]\nbefore = ["index"]', 'bad-book-toml'],
])('one that cannot run is an error: %j', async (tables, code) => {
  const { problems } = await loadIn(bookWith(tables, {}), { preprocess: true });
  expect(problems).toMatchObject([{ severity: 'error', code }]);
});

test('whatever is put around them, distinct blocks keep their lines', () => {
  const filler = fc.array(fc.constantFrom('', 'Text', '# Title', block('new();')), { maxLength: 3 });
  fc.assert(
    fc.property(fc.array(fc.tuple(filler, filler), { minLength: 1, maxLength: 5 }), (gaps) => {
      const page = (side: 0 | 1) =>
        gaps.flatMap((gap, index) => [...gap[side], block(`kept(${index});`)]).join('\n');
      const traced = traceLines(linesAsWritten(page(0), 'a.md'), page(1), 'p');
      const keptIn = (text: string) =>
        findBlocks(text).blocks.filter(({ code }) => code[0].startsWith('kept'));
      expect(textOfLines(traced)).toBe(page(1));
      expect(
        keptIn(page(1)).map(({ start }) => [traced[start].chapterLine, traced[start].preprocessor]),
      ).toEqual(keptIn(page(0)).map(({ start }) => [start + 1, undefined]));
    }),
  );
});

test('a new block after changed text stands where its placeholder did', () => {
  const before = `${block('f(@V);\ng(@V);')}\nVersion @V.\n\n@NEW\n`;
  const after = before.replaceAll('@V', '1').replace('@NEW\n', block('made();'));
  const lineOf = (code: string) =>
    traceLines(linesAsWritten(before, 'a.md'), after, 'fills').find(({ text }) => text === code)?.origin
      ?.line;
  expect(['f(1);', 'g(1);', 'made();'].map(lineOf)).toEqual([2, 3, 8]);
});
