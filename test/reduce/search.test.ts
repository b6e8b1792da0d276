import fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut } from '../../src/reduce/layout.js';
import { MAX_ATTEMPTS, Search } from '../../src/reduce/search.js';
import { constructKeyOf, leavesOf } from '../../src/rust/construct.js';

const PIECES = [
  'fn main()',
  'let x',
  '=',
  ';',
  ',',
  'f',
  '1',
  '"s"',
  "'a",
  '..=',
  '::',
  '<',
  '>',
  '#',
  '!',
  '\n',
  '// c\n',
];
const { code } = fc.letrec<{ code: string; piece: string }>((tie) => ({
  code: fc.array(tie('piece'), { maxLength: 8 }).map((pieces) => pieces.join(' ')),
  piece: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...PIECES),
    fc
      .tuple(fc.constantFrom('()', '[]', '{}'), tie('code'))
      .map(([pair, inner]) => pair[0] + inner + pair[1]),
  ),
}));
const textsOf = (source: string) => leavesOf(source).map(({ text }) => text);

test('a layout keeps every token', () => {
  fc.assert(fc.property(code, (source) => void expect(textsOf(layOut(source))).toEqual(textsOf(source))));
});

test('on any text, a search ends within its bound on something that holds, however many cores it has', async () => {
  await fc.assert(
    fc.asyncProperty(
      code,
      code,
      fc.constantFrom('', '}', '"'),
      fc.boolean(),
      async (before, after, stray, isSyntaxOnly) => {
        const source = `${before} culprit ${after}${stray}`;
        const results = [];
        for (const width of [1, 3]) {
          let attempts = 0;
          const holds = async (candidate: string) => ++attempts > 0 && candidate.includes('culprit');
          const search = new Search(source, undefined, { holds, width: () => width, isSyntaxOnly });
          await search.run();
          expect(attempts).toBeLessThan(width * (MAX_ATTEMPTS + 100));
          results.push(search.best);
        }
        expect(results[0]).toContain('culprit');
        expect(textsOf(results[0]).length).toBeLessThanOrEqual(textsOf(source).length + 6);
        expect(results[1]).toBe(results[0]);
      },
    ),
    { numRuns: 60 },
  );
});

test('a construct is the same whatever its own names and literals, and differs by anything else', () => {
  expect(constructKeyOf('fn main() { a.b(1, "x") }')).toBe(constructKeyOf('fn main(){c.d(20,"");}'));
  const others = ['a.b(1, "x")', 'a.div_ceil(1, "x")', 'a.b(1u8, "x")', 'a.b(1, c"x")', 'a.b(_, "x")'];
  expect(new Set(others.map(constructKeyOf)).size).toBe(others.length);
});
