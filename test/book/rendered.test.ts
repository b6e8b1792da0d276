import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCodeElement } from '../../src/book/rendered/code.js';
import { findCodeElements } from '../../src/book/rendered/scan.js';
import { parseToc } from '../../src/book/rendered/toc.js';
import { soup } from '../helpers/arbitraries.js';
import { Project } from '../helpers/project.js';

const boring = (text: string) => `<span class="boring">${text}</span>`;
const page = (main: string) => `<html><h1 class="menu-title">Q &amp; A</h1>\n<main>\n${main}\n</main></html>`;
const link = (href: string, label: string) =>
  `<a href="${href}"><strong aria-hidden="true">1.</strong> ${label}</a>`;
const wrapper = (html: string) => `<span class="chapter-link-wrapper">${html}</span>`;

const TOCS = {
  '0.4': `<ol class="chapter"><li class="chapter-item"><li class="part-title">Part</li>
    <li class="chapter-item"><div><strong aria-hidden="true">1.</strong> Draft</div><a class="toggle"><div>❱</div></a></li>
    <li><ol class="section"><li class="chapter-item">${link('x/a.html', 'A&lt;T&gt;')}</li></ol></li></ol>`,
  '0.5': `<ol class="chapter"><li class="chapter-item"><li class="part-title">Part</li>
    <li class="chapter-item">${wrapper('<span>Draft</span><a class="chapter-fold-toggle"><div>❱</div></a>')}
    <ol class="section"><li class="chapter-item">${wrapper(link('x/a.html', 'A&lt;T&gt;'))}</li></ol></ol>`,
};

const CHAPTER = page(
  [
    `<pre class="playground"><code class="language-rust no_run edition2021">${boring('#![allow(unused)]\n')}#![no_implicit_prelude]`,
    `${boring('fn main() {\n')}${boring('let a = 1;\n')}# [allow(x)] let b = &amp;a;`,
    `${boring('}')}</code></pre>`,
    '<!-- <pre><code>commented out</code></pre> -->',
    '<pre><code class="language-text">not Rust</code></pre>',
    '<pre><code class="language-should_panic"># panic!();\n</code></pre>',
    '<pre><code>written by <em>hand</em></code></pre>',
  ].join('\n'),
);

test.each(Object.entries(TOCS))('reads a book rendered by mdBook %s', async (_, toc) => {
  const project = new Project({ 'toc.html': toc, 'index.html': page(''), 'x/a.html': CHAPTER });
  const { books, examples, problems } = await project.load();
  expect(problems).toEqual([]);
  expect(books).toMatchObject([{ name: 'Q & A', source: 'rendered' }]);
  expect(examples).toMatchObject([
    {
      id: 'Q & A/Draft/A_T_/3',
      part: 'Part',
      file: 'x/a.html',
      tags: { noRun: true },
      code: [
        { text: '#![no_implicit_prelude]', origin: { line: 4 } },
        { text: 'let a = 1;', hidden: true, origin: { line: 6 } },
        { text: '# [allow(x)] let b = &a;', hidden: false },
      ],
    },
    {
      id: 'Q & A/Draft/A_T_/11',
      edition: '2021',
      tags: { shouldPanic: true },
      code: [{ text: 'panic!();', hidden: true }],
    },
  ]);
});

test('a page that the table of contents names but is gone is an error', async () => {
  const { problems } = await new Project({ 'toc.html': TOCS['0.5'] }).load();
  expect(problems).toMatchObject([
    { severity: 'error', message: expect.stringContaining('`x/a.html` does not exist') },
  ]);
});

test('endlessly nested HTML is an error in that page', async () => {
  const deep = page(`<pre><code class="language-rust">${'<span>'.repeat(50_000)}</code></pre>`);
  const { problems } = await new Project({ 'toc.html': TOCS['0.5'], 'x/a.html': deep }).load();
  expect(problems).toMatchObject([
    { severity: 'error', message: expect.stringContaining('nests too deeply') },
  ]);
});

test('any code survives rendering', () => {
  const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  fc.assert(
    fc.property(
      fc.array(soup(['</pre>', '<!--', '&amp;', ' ', 'é', '# ', 'x'], 6), { minLength: 1 }),
      (lines) => {
        fc.pre(lines.every((line) => !/[\0\r\n]/.test(line)));
        const html = page(
          `<pre><code class="language-rust">${lines.map((line) => `${escape(line)}\n`).join('')}</code></pre>`,
        );
        expect(findCodeElements(html).elements.map(readCodeElement)).toMatchObject([
          { line: 3, lines: lines.map((text) => ({ text })) },
        ]);
      },
    ),
  );
});

test('broken HTML gives at most one block an opening, and one entry an item', () => {
  const pieces = [
    '<pre>',
    '<code>',
    '</pre>',
    '<!--',
    '-->',
    '<ol class="chapter">',
    '<ol>',
    '</ol>',
    '<li>',
    '<a href="a">',
    '\n',
  ];
  fc.assert(
    fc.property(soup(pieces), (html) => {
      expect(findCodeElements(html).elements.map(readCodeElement).length).toBeLessThan(
        html.split('<pre>').length,
      );
      expect(parseToc(html).length).toBeLessThan(html.split('<').length);
    }),
  );
});
