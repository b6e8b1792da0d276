import { expect, test } from 'vitest';
import { renderSummary } from '../../src/report/terminal/summary.js';
import { block, Project } from '../helpers/project.js';
import { compileError, failed, resultsOf } from '../helpers/results.js';

test.each([6, 20])('each of %i failures with one cause is named', (count) => {
  const results = resultsOf(
    Array.from({ length: count }, () => ({ results: { rustc: failed('check', compileError('E0308')) } })),
  );
  const listed = [...renderSummary(results).matchAll(/^ {2}chapter\.md:(\d+) .*E0308/gm)];
  expect(listed.map((match) => Number(match[1]))).toEqual(results.examples.map(({ line }) => line));
});

test('--include-ignored does not call a block fit to lose its tag when its test never ran', async () => {
  const project = new Project({
    'a.md': block('#[test]\nfn fails() { panic!() }', 'ignore') + block('assert!(true);', 'ignore'),
  });
  const { stdout } = await project.run('a.md', '--include-ignored');
  expect(stdout).toMatch(
    /1 passed and could lose the tag:\n {2}a\.md:5\na\.md:1 passed, but .*`test_harness`/,
  );
});
