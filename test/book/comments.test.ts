import { expect, test } from 'vitest';
import { block, Project } from '../helpers/project.js';

const load = (markdown: string) => new Project({ 'a.md': markdown }).load('a.md');

test("an example has the nearest heading, with mdBook's anchor", async () => {
  const headings = [
    '# The `Box<T>` *type* &amp; [more](x.md)',
    '## Again',
    'Again\n---',
    '# Own {#mine .wide}',
    '# Größe',
  ];
  const { examples } = await load(['', ...headings].map((text) => `${text}\n\n${block('1;')}`).join('\n'));
  expect(examples.map(({ heading }) => heading)).toEqual([
    undefined,
    { title: 'The Box<T> type & more', anchor: 'the-boxt-type--more' },
    { title: 'Again', anchor: 'again' },
    { title: 'Again', anchor: 'again-1' },
    { title: 'Own', anchor: 'mine' },
    { title: 'Größe', anchor: 'größe' },
  ]);
});

test('the comments directly above a fence are its own', async () => {
  const { examples, problems } = await load(
    `Text\n<!-- bookrunner: ignore -->\n\n<!-- other --> <!--bookrunner: timeout: 5-->\n${block('1;')}${block('2;')}`,
  );
  expect(examples.map(({ comments }) => comments)).toMatchObject([
    [
      { text: 'ignore', origin: { line: 2 } },
      { text: 'timeout: 5', origin: { line: 4 } },
    ],
    [],
  ]);
  expect(problems).toEqual([]);
});

test.each([
  [`<!-- bookrunner: ignore -->\n\nText\n\n${block('1;')}`, [1]],
  [`<!-- bookrunner: ignore -->\n${block('1', 'text')}`, [1]],
  [`Text\nmore <!-- bookrunner: ignore -->\n${block('1;')}`, [2]],
  ['Text\n\n<!-- bookrunner: ignore -->', [3]],
  [`\`<!-- bookrunner: ignore -->\`\n${block('<!-- bookrunner: ignore -->', 'md')}`, []],
])('a comment above no example is a warning: %j', async (markdown, lines) => {
  const { problems } = await load(markdown);
  expect(problems).toMatchObject(lines.map((line) => ({ code: 'stray-directive', line })));
});

test('a rendered page gives the same', async () => {
  const { examples, problems } = await new Project({
    'toc.html': '<ol class="chapter"><li><a href="a.html">A</a></li></ol>',
    'a.html': `<main><h2 id="a-box"><a class="header" href="#a-box">A <code>Box</code></a></h2>
<!-- bookrunner: lost --><p>Text</p>
<!-- bookrunner: ignore -->
<pre><pre class="playground"><code class="language-rust">1;</code></pre></pre></main>`,
  }).load();
  expect(examples).toMatchObject([
    { heading: { title: 'A Box', anchor: 'a-box' }, comments: [{ text: 'ignore', origin: { line: 3 } }] },
  ]);
  expect(problems).toMatchObject([{ code: 'stray-directive', line: 2 }]);
});
