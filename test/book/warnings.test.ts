// What would otherwise be skipped in silence.
import { expect, test } from 'vitest';
import { locateBooks } from '../../src/book/locate.js';
import { loadConfig } from '../../src/config/load.js';
import type { Problem } from '../../src/model/problem.js';
import { block, mdBook, Project } from '../helpers/project.js';
import { inFolderOf, loadIn } from './helpers.js';

const loadPage = (markdown: string) => loadIn(new Project({ 'a.md': markdown }), { books: ['a.md'] });
const RUST = block('panic!();');

test('a file with examples is reported unless it is listed, included or excluded', async () => {
  const { codes } = await loadIn(
    new Project({
      ...mdBook({ A: '{{#include parts/used.md}}', Old: '{{#include parts/old.md}}' }),
      'src/parts/old.md': RUST,
      'src/parts/used.md': RUST,
      'src/parts/forgotten.md': `# Title\n\n${RUST}`,
      'src/prose.md': block('1', 'text') + block('1', 'ignore'),
      'src/drafts/new.md': RUST,
      'bookrunner.toml': '[books.b]\npath = "."\nexclude = ["drafts", "old.md"]',
    }),
  );
  expect(codes).toEqual(['src/parts/forgotten.md:3 unlisted-chapter']);
});

test.each([
  [`<details>\n<summary>Answer</summary>\n${RUST}</details>`, 3, 'blank line before its fence'],
  ['!!! note\n    ```rust\n    1;\n    ```', 2, 'part of the paragraph'],
  [`~~~admonish example\n${RUST}~~~`, 2, 'a block tagged `admonish`'],
  [`\`\`\`text\nNever closed.\n\n${RUST}`, 4, 'is not closed'],
  [`\`\`\`text\nClosed by a tab.\n\`\`\`\t\n\n${RUST}`, 5, 'not even a tab'],
  [`> - <div>\n>   \`\`\`rust\n>   1;\n>   \`\`\``, 2, 'part of the HTML'],
])('a swallowed fence is reported: %j', async (markdown, line, remedy) => {
  const { problems, ids } = await loadPage(markdown);
  expect(problems).toMatchObject([
    { code: 'swallowed-fence', line, message: expect.stringContaining(remedy) },
  ]);
  expect(ids).toEqual([]);
});

test('a fence that indentation makes code is reported, also where that code is no example', async () => {
  const project = new Project({
    'a.md': '!!! note\n\n    ```rust\n    panic!();\n    ```\n',
    'bookrunner.toml': '[books.a]\npath = "a.md"\ntagged-only = true',
  });
  expect(await loadIn(project)).toMatchObject({ ids: [], codes: ['a.md:3 swallowed-fence'] });
});

test('a fence that is shown, ignored or commented out on purpose is not', async () => {
  const { codes } = await loadPage(
    [
      `\`\`\`\`markdown\n${RUST}\`\`\`\``,
      `<!--\n${RUST}-->`,
      `<pre>\n${RUST}</pre>`,
      `<div>\n${block('1', 'rust,ignore')}</div>`,
      block('/// ```rust\n/// f();\n/// ```\nfn f() {}'),
    ].join('\n\n'),
  );
  expect(codes).toEqual([]);
});

test.each([
  ['#[test]\nfn adds() { missing(); }', 'rust', true],
  ['mod tests {\n#[tokio::test(flavor = "x")]\nasync fn adds() { missing(); }\n}', 'rust', true],
  ['#[test]\nfn adds() { missing(); }', 'no_run', false],
  ['#[test]\nfn adds() { missing(); }', 'test_harness', false],
  ['#[test]\nfn adds() { missing(); }', 'ignore', false],
  ['#[test]\nfn shows_the_syntax() {}', 'rust', false],
  ['let text = "#[test] fn adds() { 1; }";\n#[cfg(test)]\nfn helper() { 1; }', 'rust', false],
])('a `#[test]` that is never compiled: %j, %s', async (code, tags, isReported) => {
  const { problems } = await loadPage(block(code, tags));
  const warning = { code: 'unrun-test', message: expect.stringMatching(/`adds`.*`test_harness`/) };
  expect(problems).toMatchObject(isReported ? [warning] : []);
});

test('tags in an order that rustdoc drops are offered in one that it takes', async () => {
  const { problems } = await loadPage(block('panic!();', 'rust,editable,should_panic'));
  expect(problems[0].message).toContain('`rust,should_panic,editable`');
});

test("skeptic's templates are no examples, and point to `prelude`", async () => {
  const template = 'fn main() {{ {} }}';
  const { ids, codes, problems } = await loadIn(
    new Project({
      'docs/a.md': block('1;', 'rust,skt-main') + block(template, 'rust,skeptic-template'),
      'docs/a.md.skt.md': block(template, 'rust,skt-main'),
    }),
    { books: ['docs'] },
  );
  expect(ids).toEqual(['docs/a/1']);
  expect(codes).toEqual(['docs/a.md.skt.md:1 skeptic-template', 'docs/a.md:4 skeptic-template']);
  expect(problems[0].message).toContain('prelude');
});

test('a book in a subfolder is named, and as part of a folder keeps its edition', async () => {
  const files = Object.entries(mdBook({ A: RUST }, '2024')).map(([name, text]) => [
    `docs/guide/${name}`,
    text,
  ]);
  const project = new Project({ ...Object.fromEntries(files), 'README.md': RUST });
  const warning = { code: 'book-in-subfolder', message: expect.stringContaining('`bookrunner docs/guide`') };

  const problems: Problem[] = [];
  await inFolderOf(project, () => locateBooks([], loadConfig(), problems));
  expect(problems[0]).toMatchObject(warning);

  const folder = await loadIn(project, { books: ['.'] });
  expect(folder.problems).toMatchObject([warning]);
  expect(folder.examples.map(({ edition }) => edition)).toEqual(['2015', '2024']);
  const overridden = await loadIn(project, { books: ['.'], edition: '2018' });
  expect(overridden.examples.map(({ edition }) => edition)).toEqual(['2018', '2018']);
});
