import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { OutlineEntry } from '../../src/book/book.js';
import { parseSummary } from '../../src/book/markdown/summary.js';
import { soup } from '../helpers/arbitraries.js';

const flatten = (entries: OutlineEntry[], depth = 0): string[] =>
  entries.flatMap(({ title, file, part, children }) => [
    `${' '.repeat(depth)}${title}=${file ?? ''}${part ? ` in ${part}` : ''}`,
    ...flatten(children, depth + 1),
  ]);

test('reads prefix, parts, nesting, drafts and suffix', () => {
  const { entries, faults } = parseSummary(
    [
      '<!-- note -->\n\n# Summary\n',
      '[Pre](./pre.md) [Face](face.md)\n',
      '# One\n',
      '- [`a` *b* &amp; <i>c</i>](a%20b.md) trailing [site](https://example.org)',
      '  - [Draft]()',
      '    1. [Deep][deep]',
      '\n---\n\n## skipped\n\n# Two\n',
      '* [B](<b c.md>)\n',
      '[Last](last.md)\n',
      '[deep]: x/deep.md',
    ].join('\n'),
  );
  expect(faults).toEqual([]);
  expect(flatten(entries)).toEqual([
    'Pre=pre.md',
    'Face=face.md',
    'a b & c=a b.md in One',
    ' Draft=',
    '  Deep=x/deep.md',
    'B=b c.md in Two',
    'Last=last.md',
  ]);
});

test.each([
  ['a link that continues an item', '- [A](a.md)\n[B](b.md)', 2, 'drops the link to `b.md`'],
  ['two nested lists', '- [A](a.md)\n  - [B](b.md)\n  * [C](c.md)', 2, 'drops this nested list'],
  ['a paragraph after a part title', '- [A](a.md)\n\n# Extras\n\n[N](n.md)', 5, 'drops the link to `n.md`'],
  ['an indented line', '# Summary\n\n    - [A](a.md)', 3, 'code block'],
  ['an item with no link', '- [A](a.md)\n- plain', 2, 'must begin with a link'],
  ['a space in a path', '- [A](a b.md)', 1, '%20'],
  ['a list after the suffix', '- [A](a.md)\n\nprose\n\n- [B](b.md)', 5, 'no list'],
  ['endless nesting', `${'- '.repeat(20_000)}[A](a.md)`, 1, 'limit'],
  ['endless entries', '- [A]()\n'.repeat(60_000), 5002, 'limit of 5000 lines'],
  ['an endless paragraph', '[a](b\n'.repeat(4000), 201, 'limit of 400 marks'],
  ['many deep entries', `${'- '.repeat(100)}a\n`.repeat(2000), 251, 'limit of 25000 marks'],
  ['endless brackets', `- [A](a.md)\n${'['.repeat(100_000)}`, 2, 'limit'],
])('reports %s', (_, summary, line, message) => {
  expect(parseSummary(summary).faults[0]).toEqual({ line, message: expect.stringContaining(message) });
});

test('any outline comes back as it was written', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(4), { maxLength: 25 }), fc.constantFrom('-', '*', '+'), (steps, bullet) => {
      let depth = -1;
      const depths = steps.map((wanted) => (depth = Math.min(wanted, depth + 1)));
      const summary = depths.map((depth, n) => `${'  '.repeat(depth)}${bullet} [T${n}](${n}.md)\n`).join('');
      expect(flatten(parseSummary(summary).entries)).toEqual(
        depths.map((depth, n) => `${' '.repeat(depth)}T${n}=${n}.md`),
      );
    }),
  );
});

test('in any arrangement, a link is a chapter or is reported', () => {
  const line = fc.constantFrom(
    '- @',
    '  - @',
    '  * @',
    '    - @',
    '@',
    '',
    '# Part',
    '## @',
    '---',
    '> @',
    '- text @',
    '1. @',
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 10 }), (lines) => {
      const { entries, faults } = parseSummary(
        lines.map((text, n) => text.replace('@', `[T](f${n}.md)`)).join('\n'),
      );
      const links = lines.filter((text) => text.includes('@')).length;
      expect(flatten(entries).length === links || faults.length > 0).toBe(true);
    }),
    { numRuns: 300 },
  );
});

test('any text gives faults that lie within it', () => {
  fc.assert(
    fc.property(
      soup([
        '- ',
        '\n',
        '  ',
        '[',
        ']',
        '(',
        ')',
        '[A](a.md)',
        '# ',
        '<!--',
        '-->',
        '> ',
        '[r]: r.md',
        '[r]',
      ]),
      (text) => {
        for (const { line } of parseSummary(text).faults)
          expect(line).toBeLessThanOrEqual(text.split(/[\r\n]/).length);
      },
    ),
  );
});
