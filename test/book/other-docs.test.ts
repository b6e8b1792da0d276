// Docs that are not mdBooks, and parts of books.
import { execaSync } from 'execa';
import { expect, test } from 'vitest';
import { excluder } from '../../src/book/exclude.js';
import { textOf } from '../../src/example/example.js';
import { block, type Files, mdBook, Project } from '../helpers/project.js';
import { loadIn } from './helpers.js';

const loadDocs = (files: Files, looseTags?: boolean) =>
  loadIn(new Project(files), { books: ['docs'], looseTags });

test('front matter is skipped, but not what stands between two rules', async () => {
  const { ids } = await loadDocs({
    'docs/yaml.md': `---\ntitle: A\nauthors:\n\n    - name: B\n---\n${block('1;')}`,
    'docs/toml.md': `+++\n[extra]\n\n    a = 1\n+++\n${block('1;')}`,
    'docs/rules.md': `---\nNote: this runs.\n${block('1;')}---\n`,
  });
  expect(ids).toEqual(['docs/rules/3', 'docs/toml/6', 'docs/yaml/7']);
});

test('in MDX a fence counts beside any tag and at any depth, and indentation makes no code', async () => {
  const { examples, codes } = await loadDocs({
    'docs/a.mdx': `import Tabs from '@theme/Tabs';

<Tabs>
\`\`\`rust
one();
\`\`\`
  <TabItem>

    Some words.
    {/* bookrunner: ignore */}
    \`\`\`rust
    two();
    \`\`\`
  </TabItem>
</Tabs>

{/*
${block('never();')}*/}
`,
  });
  expect(examples.map(({ line, code, comments }) => [line, textOf(code), comments?.length])).toEqual([
    [4, 'one();', 0],
    [11, 'two();', 1],
  ]);
  expect(codes).toEqual([]);
});

test('`loose-tags` takes any Rust fence, with the tags that rustdoc knows', async () => {
  const fences = [
    'rust title="no_run here"',
    'rust {1,3}',
    'rust,linenos,hl_lines=1,no_run',
    'rust:main.rs',
    'Rust',
    'rs ignore',
  ];
  const files = {
    'docs/a.md': [...fences, 'rustic', 'rst', 'toml'].map((tags) => block('1;', tags)).join(''),
  };
  const loose = await loadDocs(files, true);
  expect(loose.examples.map(({ info }) => info)).toEqual(fences);
  expect(loose.examples.filter(({ tags }) => tags.noRun).map(({ line }) => line)).toEqual([7]);
  expect(loose.examples.at(-1)?.tags.ignore).toBe(true);
  expect(loose.codes).toEqual([]);

  const strict = await loadDocs(files);
  expect(strict.ids).toEqual([]);
  expect(strict.problems.filter(({ message }) => message.includes('--loose-tags'))).toHaveLength(5);
});

test('a folder leaves out `target`, `node_modules` and what git ignores, unless that is the folder itself', async () => {
  const pages = ['a', 'target/b', 'node_modules/c', 'built/d', 'e.tmp', 'built-by-hand/f'];
  const project = new Project({
    ...Object.fromEntries(pages.map((page) => [`docs/${page}.md`, block('1;')])),
    '.gitignore': 'built/\n*.tmp.md\n',
  });
  execaSync('git', ['init', '--quiet'], { cwd: project.folder });
  expect((await loadIn(project, { books: ['docs'] })).ids).toEqual(['docs/a/1', 'docs/built-by-hand/f/1']);
  expect((await loadIn(project, { books: ['docs/built'] })).ids).toEqual(['built/d/1']);
});

test.each([
  ['a.md', ['a.md'], ['b/a.md', 'aXmd']],
  ['./b/', ['b/a.md', 'b/c/a.md'], ['bb/a.md']],
  ['*.md', ['a.md'], ['b/a.md']],
  ['**/a.md', ['a.md', 'b/c/a.md'], ['ba.md']],
  ['b/**', ['b/c/a.md'], ['a.md']],
  ['{a,b/?}.md', ['a.md', 'b/c.md'], ['b/cc.md']],
  ['(a)[1]{.md', ['(a)[1]{.md'], ['a1.md']],
  ['b/**.md', ['b/a.md', 'b/c/a.md'], ['a.md']],
])('the glob %s', (glob, matching, others) => {
  const isExcluded = excluder('/book', [glob]);
  expect([...matching, ...others].filter((file) => isExcluded(`/book/${file}`))).toEqual(matching);
});

const BOOK = {
  ...mdBook({}),
  'src/SUMMARY.md': '- [Old](old.md)\n  - [One](part/one.md)\n  - [Two](part/two.md)\n- [Last](partial.md)',
  'src/old.md': block('0;'),
  'src/part/one.md': block('1;') + block('prose', ''),
  'src/part/two.md': block('2;'),
  'src/partial.md': block('3;'),
};

test("a chapter or subfolder keeps its book's config and edition", async () => {
  const project = new Project({
    ...BOOK,
    'bookrunner.toml':
      '[books.b]\npath = "."\ntitle = "T"\ntagged-only = true\nexclude = ["old.md", "part/two.md"]\nurl = "https://example.org/b"',
  });
  for (const path of ['.', 'src', 'book.toml']) {
    expect((await loadIn(project, { books: [path] })).ids).toEqual(['T/Old/One/1', 'T/Last/1']);
  }
  for (const path of ['src/part', 'src/part/one.md']) {
    expect((await loadIn(project, { books: [path] })).examples).toMatchObject([
      { file: 'one.md', line: 1, edition: '2021', book: { url: 'https://example.org/b/part/' } },
    ]);
  }
});

test.each(['src/part', 'src/part/', './src/part', 'part'])('the filter %s takes a folder', async (filter) => {
  const { examples } = await loadIn(new Project(BOOK), { filters: [filter] });
  expect(examples.map(({ file }) => file)).toEqual(['part/one.md', 'part/one.md', 'part/two.md']);
});
