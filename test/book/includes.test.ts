import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findDirectives } from '../../src/book/markdown/directives.js';
import { selectLines } from '../../src/book/markdown/select-lines.js';
import { soup } from '../helpers/arbitraries.js';
import { block, type Files, mdBook, Project } from '../helpers/project.js';

const NUMBERS = 'one\ntwo\nthree\nfour\n';
const ANCHORED =
  'a\n// ANCHOR: x\nb\n// ANCHOR: y\nc\n// ANCHOR_END: x\nd\n// ANCHOR_END: y\n// ANCHOR: x\ne\n// ANCHOR_END: x\n';

async function load(chapter: string, files: Files = {}) {
  const project = new Project({
    ...mdBook({ A: chapter }),
    'src/n.rs': NUMBERS,
    'src/anchored.rs': ANCHORED,
    ...files,
  });
  const { examples, problems } = await project.load();
  const codes = examples.map(({ code }) =>
    code.map(({ text, hidden }) => (hidden ? `(${text})` : text)).join(' '),
  );
  return { project, examples, problems, codes };
}

test.each([
  ['include n.rs', 'one two three four'],
  ['include n.rs::', 'one two three four'],
  ['include n.rs:2', 'two'],
  ['include n.rs:0', 'one'],
  ['include n.rs:3:', 'three four'],
  ['include n.rs:3:junk', 'three four'],
  ['include n.rs::2', 'one two'],
  ['include n.rs:2:3:9', 'two three'],
  ['include n.rs:3:99', 'three four'],
  ['include\n  n.rs:2 ', 'two'],
  ['include anchored.rs:x', 'b c'],
  ['include anchored.rs:y', 'c d'],
  ['rustdoc_include n.rs:2:3', '(one) two three (four)'],
  ['rustdoc_include anchored.rs:x', '(a) b c (d) e'],
  ['title Anything', ''],
  ['unknown n.rs', '{{#unknown n.rs}}'],
])('{{#%s}}', async (directive, code) => {
  expect(await load(block(`{{#${directive}}}`))).toMatchObject({ codes: [code], problems: [] });
});

test('an escape reaches to the end of its line', async () => {
  expect((await load(block('\\{{#include a}} {{#include b}}'))).codes).toEqual([
    '{{#include a}} {{#include b}}',
  ]);
});

test('a playground is a block with its tags', async () => {
  const { examples } = await load('text\n\n{{#playground n.rs no_run}}\n');
  expect(examples).toMatchObject([{ id: 'Book/A/3', info: 'rust,no_run', tags: { noRun: true } }]);
});

test('included lines stay in their quote or list item', async () => {
  const { codes } = await load(
    '> ```rust\n> {{#include n.rs:1:2}}\n> ```\n\n- ```rust\n  {{#include n.rs:3:4}}\n  ```\n',
  );
  expect(codes).toEqual(['one two', 'three four']);
});

test('every line keeps its true file and line, and ids the line as written', async () => {
  const { examples, project } = await load(`{{#include parts/two.md}}\n\n${block('own')}`, {
    'src/parts/two.md': `${block('first')}\n${block('{{#include ../n.rs:3}}')}`,
  });
  expect(examples.map(({ id, code }) => [id, code[0].origin])).toEqual([
    ['Book/A/1', { file: project.path('src/parts/two.md'), line: 2 }],
    ['Book/A/1-2', { file: project.path('src/n.rs'), line: 3 }],
    ['Book/A/3', { file: project.path('src/a.md'), line: 4 }],
  ]);
});

test.each([
  ['gone.rs', 'does not exist'],
  ['N.RS', 'letter case'],
  ['my file.rs', 'first space'],
  ['anchored.rs:xx', 'did you mean `x`', 'missing-anchor'],
  ['n.rs:3:2', 'no lines in the range', 'empty-range'],
  ['n.rs:9', 'no lines in the range', 'empty-range'],
  ['a.md', 'cycle'],
  ['.', 'not a regular file'],
  ['/dev/zero', 'not a regular file'],
])(
  'a bad include of %s is a located error, and spoils only its own example',
  async (target, message, code = 'bad-include') => {
    const { problems, examples } = await load(`${block(`{{#include ${target}}}`)}${block('fine')}`);
    expect(problems).toEqual([
      {
        severity: 'error',
        code,
        file: expect.stringMatching(/a\.md$/),
        line: 2,
        message: expect.stringContaining(message),
      },
    ]);
    expect(examples.map(({ defect }) => defect !== undefined)).toEqual([true, false]);
  },
);

test('a misspelt include stays as text, with a warning', async () => {
  const { problems, codes } = await load(block('{{#inlcude n.rs}}'));
  expect(codes).toEqual(['{{#inlcude n.rs}}']);
  expect(problems).toMatchObject([
    { severity: 'warning', line: 2, message: expect.stringContaining('`include`?') },
  ]);
});

test('an unclosed anchor is a warning', async () => {
  const { problems, codes } = await load(block('{{#include open.rs:x}}'), {
    'src/open.rs': '// ANCHOR: x\na\n',
  });
  expect(codes).toEqual(['a']);
  expect(problems).toMatchObject([
    { severity: 'warning', message: expect.stringContaining('ANCHOR_END: x') },
  ]);
});

test('directives never overlap, and a real one is found amid any text', () => {
  fc.assert(
    fc.property(
      soup(['{{', '}}', '}', '#', 'include', 'title', ' ', '\n', '\\', 'a.rs', ':', '{{#include ']),
      (noise) => {
        const directives = findDirectives(`${noise}}\n{{#include last.rs}}`);
        directives.forEach(({ start, end }, index) => {
          expect(start).toBeGreaterThanOrEqual(directives[index - 1]?.end ?? 0);
          expect(end).toBeGreaterThan(start);
        });
        expect(directives.at(-1)).toMatchObject({ target: 'last.rs' });
      },
    ),
    { numRuns: 500 },
  );
});

test('rustdoc_include loses no line of code, whatever the selector', () => {
  const lines = fc.array(fc.constantFrom('code', '// ANCHOR: a', '// ANCHOR_END: a', '// ANCHOR: b'));
  fc.assert(
    fc.property(lines, soup([':', '1', '3', 'a', 'b'], 3), (lines, selector) => {
      const selection = selectLines(lines, selector, true);
      fc.pre(selection.error === undefined);
      const isCode = (text: string) => text.endsWith('code');
      expect(selection.lines.filter(({ text }) => isCode(text)).length).toBe(lines.filter(isCode).length);
    }),
  );
});
