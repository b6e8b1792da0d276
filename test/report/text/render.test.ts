import { expect, test } from 'vitest';
import { renderSummary } from '../../../src/report/terminal/summary.js';
import { renderText } from '../../../src/report/text/render.js';
import {
  compileError,
  failed,
  HOSTILE,
  HOSTILE_SHOWN,
  known,
  passed,
  resultsFullOf,
  resultsOf,
} from '../../helpers/results.js';

test('blockers and features follow the outline', () => {
  const results = resultsOf([
    { features: ['async', 'closures'], results: { rustc: failed('check', compileError('E0658')) } },
    { features: ['async'], results: { rustc: known('check', compileError('E0658')) } },
    { features: ['closures'], results: { rustc: passed() } },
  ]);
  expect(renderText(results)).toContain(
    [
      '    ❌ 1 check: error[E0658]: no',
      '',
      'Blockers, by the examples that each blocks:',
      '     2  error: E0658 (check, 1 known)',
      '',
      'Features, by the examples that pass as the book intends:',
      '    0%        0/2  async',
      '   50%        1/2  closures',
    ].join('\n'),
  );
});

test.each([renderText, renderSummary])('%o writes control characters out', (render) => {
  const text = render(resultsFullOf(HOSTILE));
  expect(text).toContain(HOSTILE_SHOWN);
  expect(text).not.toMatch(/[^\P{Cc}\n\t]|\u202e/u);
});

test.each([renderText, renderSummary])('%o explains a failure that has no cause', (render) => {
  expect(render(resultsOf([{ results: { rustc: failed('codegen') } }]))).toContain(
    'codegen: failure at codegen',
  );
});
