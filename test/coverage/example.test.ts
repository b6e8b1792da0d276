import { expect, test } from 'vitest';
import { coverageOfExample } from '../../src/coverage/example.js';
import { formatRatio } from '../../src/coverage/totals.js';

test('a region is cut to the lines that the book wrote', () => {
  const origin = { file: 'a.md', line: 1 };
  const sourceLines = [
    { text: 'fn main() {' },
    { text: 'a();', origin },
    { text: 'é();', origin },
    { text: '}' },
  ];
  const source = `${sourceLines.map(({ text }) => text).join('\n')}\n`;
  const { recordings, totals } = coverageOfExample({ source, sourceLines }, [
    {
      functions: [
        { name: 'main', regions: [{ start: [1, 1], end: [4, 2], count: 1 }] },
        { name: 'wrapper', regions: [{ start: [4, 1], end: [4, 2], count: 0 }] },
        { name: 'appended', regions: [{ start: [5, 1], end: [5, 9], count: 1 }] },
      ],
    },
  ]);
  expect(recordings[0].functions).toEqual([
    { name: 'main', regions: [{ start: [2, 1], end: [3, 6], count: 1 }] },
  ]);
  expect(totals.lines).toEqual({ covered: 2, total: 2 });
});

test('a percentage is never rounded to all or nothing', () => {
  const shown = [0, 1, 99_999, 100_000].map(
    (covered) => formatRatio({ covered, total: 100_000 }).split(' ')[1],
  );
  expect(shown).toEqual(['(0.00)', '(0.01)', '(99.99)', '(100.00)']);
  expect(formatRatio({ covered: 0, total: 0 })).toBe('0/0 (N/A)');
});
