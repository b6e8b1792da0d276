import { expect, test } from 'vitest';
import { renderSummary } from '../../src/report/terminal/summary.js';
import { compileError, failed, resultsOf } from '../helpers/results.js';

test.each([6, 20])('each of %i failures with one cause is named', (count) => {
  const results = resultsOf(
    Array.from({ length: count }, () => ({ results: { rustc: failed('check', compileError('E0308')) } })),
  );
  const listed = [...renderSummary(results).matchAll(/^ {2}chapter\.md:(\d+) .*E0308/gm)];
  expect(listed.map((match) => Number(match[1]))).toEqual(results.examples.map(({ line }) => line));
});
