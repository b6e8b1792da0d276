import { expect, test } from 'vitest';
import { renderSummary } from '../../../src/report/terminal/summary.js';
import { compileError, failed, known, passed, resultsOf } from '../../helpers/results.js';

const under = (...results: object[]) => results.map((rustc) => ({ results: { rustc } }));

test('many failures are three in full, of different causes, and then a line for each cause', () => {
  const codes = [...Array(100).fill('E0658'), ...Array(69).fill('E0635'), 'E0308'];
  const summary = renderSummary(
    resultsOf(under(...codes.map((code) => failed('check', compileError(code))))),
  );
  expect(summary.match(/^FAILED \S+/gm)).toEqual([1, 101, 170].map((line) => `FAILED chapter.md:${line}`));
  expect(summary).toMatch(
    /\n {2}100 .*E0658\]: no +chapter\.md:1\n +69 .*E0635\]: no +chapter\.md:101\n +1 .*E0308/,
  );
  expect(summary.split('\n').length).toBeLessThan(30);
});

test('known failures are not among the passes', () => {
  const excused = known('check', compileError('E0658'));
  expect(renderSummary(resultsOf(under(passed(), excused, excused)))).toMatch(
    /Total +1 passed, 2 known failures, 0 failed, 0 ignored/,
  );
});

test('a harness that is meant to fail is not called failed, and one that fails its example is', () => {
  const harnesses = [{ name: 'h', verdict: 'failed' }];
  const green = under(...Array(6).fill(passed({ harnesses })));
  expect(renderSummary(resultsOf(green))).toMatch(/Harnesses +6 refuted as expected\n/);
  expect(renderSummary(resultsOf(green)).replaceAll('0 failed', '')).not.toMatch(/fail/i);
  const red = renderSummary(resultsOf([...green, ...under({ ...failed('verify'), harnesses })]));
  expect(red).toMatch(/FAILED[^]*\n {2}h: failed\n[^]*Harnesses +1 failed, 6 refuted as expected/);
});

test('a repeated problem is shown once, and a code with many messages is cut short', () => {
  const problem = (code: string, line: number, message: string) => ({
    severity: 'warning',
    code,
    file: 'a.md',
    line,
    message,
  });
  const problems = [
    ...Array.from({ length: 56 }, (_, index) => problem('near-miss-tag', index + 1, 'the same')),
    ...Array.from({ length: 9 }, (_, index) => problem('unclosed-anchor', index + 1, `anchor ${index}`)),
  ];
  expect(
    renderSummary(resultsOf(under(passed()), { problems }))
      .split('\n\n')[0]
      .split('\n'),
  ).toEqual([
    'a.md:1: warning: the same [near-miss-tag]',
    '  also at a.md:2, a.md:3, a.md:4 and 52 more',
    ...[0, 1, 2].map((index) => `a.md:${index + 1}: warning: anchor ${index} [unclosed-anchor]`),
    '  and 6 more unclosed-anchor warnings, which bookrunner.txt lists',
  ]);
});
