import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findBlocks } from '../../src/book/markdown/blocks.js';
import { unhide } from '../../src/book/hidden-lines.js';
import { parseTags } from '../../src/example/tags.js';
import { doctestsIn } from './doctests.js';

const CONTAINERS = [
  ' ',
  '  ',
  '   ',
  '    ',
  '\t',
  '> ',
  '>',
  '- ',
  '* ',
  '1. ',
  '10. ',
  '-    ',
  '- [ ] ',
  '- [x] ',
  '[^a]: ',
];
const LINES = [
  ...['```', '```', '```rust', '```rust', '````', '~~~', '```text', '```\t', '``` ', '```a`b'],
  ...['', '', '', '', 'a();', 'b();', 'text', '### Title', '---', '===', '___', '-', '2. two', '[^b]:'],
  ...[
    '[a]: /b',
    '[a]:',
    '[a]: <b> "c',
    '"title"',
    '[a]: javascript:b',
    'a | b\n--|--',
    '| a |',
    '|---|',
    '|',
  ],
  ...[
    '<br>',
    '<div>',
    '</div>',
    '<span>',
    '<!--',
    '-->',
    '<!-- a -->',
    '<pre>',
    '</pre>',
    '</style>',
    '<?a',
    '?>',
  ],
];

const line = fc
  .tuple(fc.array(fc.constantFrom(...CONTAINERS), { maxLength: 2 }), fc.boolean(), fc.constantFrom(...LINES))
  .map(([containers, isBare, text]) => (isBare ? '' : containers.join('')) + text)
  // docs/books.md lists this difference.
  .filter((text) => !text.includes('\t>'));
const markdown = fc.array(line, { minLength: 2, maxLength: 9 }).map((lines) => `${lines.join('\n')}\n`);

const ONCE_WRONG = [
  '[a]: /b\n     \n<br>\n```\na();\n',
  '- [x] \n\n    a();\n',
  '|---|\n---\n    a();\n',
  '[a]:\n-\n    a();\n',
  '[home]: /index.html\n<br>\n```rust\na();\n```\n',
  '```rust\na();\n```\t\n\nSome words.\n',
  '- [ ] ```rust\n  a();\n  ```\n',
];

test('the blocks of any Markdown are those that rustdoc lists', async () => {
  const texts = [...ONCE_WRONG, ...fc.sample(markdown, 1500)];
  const listed = await doctestsIn(texts);
  const codeOf = (lines: string[]) => lines.map((text) => text.trimEnd()).filter(Boolean);
  const differences = texts.flatMap((text, index) => {
    const ours = findBlocks(text)
      .blocks.filter(({ info }) => parseTags(info))
      .map(({ start, code }) => [start + 1, codeOf(code.map((text) => unhide({ text }).text))]);
    const rustdoc = listed[index].map(({ line, code }) => [line, codeOf(code.split('\n'))]);
    return JSON.stringify(ours) === JSON.stringify(rustdoc) ? [] : JSON.stringify({ text, ours, rustdoc });
  });
  expect(listed.flat().length).toBeGreaterThan(texts.length / 2);
  expect(
    differences
      .sort((a, b) => a.length - b.length)
      .slice(0, 25)
      .join('\n'),
    `${differences.length} differ`,
  ).toBe('');
});
