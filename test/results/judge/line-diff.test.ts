import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diffLines, matchesLines } from '../../../src/results/judge/line-diff.js';

const lines = (...choices: string[]) => fc.array(fc.constantFrom(...choices), { maxLength: 7 });

test('matching agrees with a regular expression, and the diff has a change exactly if it fails', () => {
  fc.assert(
    fc.property(lines('a', 'b', '...'), lines('a', 'b'), (pattern, printed) => {
      const matches = new RegExp(`^${pattern.join('').replaceAll('...', '.*')}$`).test(printed.join(''));
      expect(matchesLines(pattern, printed)).toBe(matches);
      expect(diffLines(pattern, printed).some((line) => /^[+-]/.test(line))).toBe(!matches);
    }),
    { numRuns: 1000 },
  );
});

test('a diff shows the change with its context, however deep in the output', () => {
  const many = Array.from({ length: 5000 }, (_, index) => String(index));
  expect(diffLines(many, many.with(4500, 'x')).join('|')).toBe('⋮|  4498|  4499|- 4500|+ x|  4501|  4502|⋮');
  expect(diffLines(['a'], many).slice(-2)).toEqual(['+ 198', '⋮ (the rest is left out)']);
});
