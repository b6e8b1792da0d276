import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coverLines } from '../../src/coverage/lines.js';
import type { Position, Region } from '../../src/model/coverage.js';

/** `1:2-3:4=5` is the region from line 1, column 2 to line 3, column 4, reached 5 times. */
function region(text: string): Region {
  const [a, b, c, d, count] = text.split(/\D/).map(Number);
  return { start: [a, b], end: [c, d], count };
}

function shown(source: string, ...regions: string[]) {
  return coverLines(source, regions.map(region)).map(({ text, count, unreached }) => [
    count,
    ...unreached.map(([start, end]) => text.slice(start, end)),
  ]);
}

test('the innermost of nested regions decides', () => {
  expect(shown('a(b(c)d)e', '1:1-1:10=1', '1:3-1:8=0', '1:5-1:6=2')).toEqual([[2, 'b(', ')d']]);
});

test('a region over several lines is marked on each, and hides the count of the one around it', () => {
  expect(shown('if a {\n  b\n\n} c\nd\n', '1:1-4:4=3', '1:6-4:2=0')).toEqual([
    [3, '{'],
    [0, '  b'],
    [0],
    [3, '}'],
    [undefined],
  ]);
});

test('a region that ends at column 1 leaves that line alone', () => {
  expect(shown('ab\ncd', '1:2-2:1=0')).toEqual([[0, 'b'], [undefined]]);
});

test('a region may be one column wide, or end past the end of its line', () => {
  expect(shown('a b cd', '1:1-1:2=0', '1:5-1:99=0')).toEqual([[0, 'a', 'cd']]);
});

test('a region that lies wholly past the end of its line marks the last character', () => {
  expect(shown('if a { b }', '1:1-1:11=1', '1:11-1:12=0')).toEqual([[1, '}']]);
});

test('columns count bytes', () => {
  expect(shown('"é日😀" || 😀x;', '1:1-1:12=1', '1:16-1:21=0')).toEqual([[1, '😀x']]);
});

test('a region that one recording reached is reached', () => {
  expect(shown('ab', '1:1-1:3=0', '1:1-1:3=2')).toEqual([[2]]);
});

test('any stretch of any text is marked exactly', () => {
  const text = fc.string({ unit: fc.constantFrom('a', ' ', '\t', 'é', '日', '😀', '\n') });
  const after = (prefix: string): Position => {
    const lines = prefix.split('\n');
    return [lines.length, Buffer.byteLength(lines.at(-1)!) + 1];
  };
  fc.assert(
    fc.property(text, text, text, (before, middle, rest) => {
      fc.pre(middle !== '');
      const source = `${before}${middle}${rest}.`;
      const inner = { start: after(before), end: after(before + middle), count: 0 };
      const lines = coverLines(source, [inner, { start: [1, 1], end: after(source), count: 1 }]);
      const marked = lines.flatMap(({ text, unreached }) => unreached.map((span) => text.slice(...span)));
      expect(marked).toEqual(middle.split('\n').filter(Boolean));
    }),
  );
});
