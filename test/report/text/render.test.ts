import { expect, test } from 'vitest';
import { renderSummary } from '../../../src/report/terminal/summary.js';
import { renderText } from '../../../src/report/text/render.js';
import {
  failed,
  HOSTILE,
  HOSTILE_SHOWN,
  known,
  passed,
  resultsFullOf,
  resultsOf,
} from '../../helpers/results.js';

const NO_ASYNC = { kind: 'unsupported', key: 'async', message: 'cannot do async' };

test('gaps, blockers and features follow the outline', () => {
  const results = resultsOf([
    { features: ['async', 'closures'], source: 'longer', results: { rustc: failed('check', NO_ASYNC) } },
    { features: ['async'], source: 'short', results: { rustc: known('check', NO_ASYNC) } },
    { features: ['closures'], results: { rustc: passed() } },
  ]);
  expect(renderText(results)).toContain(
    [
      '    ❌ 1 check: cannot do async',
      '',
      'What to fix next, by the examples that each gap holds back:',
      '     2  async (1 known)',
      '          evidence: the tool names it',
      '          message: cannot do async',
      '          smallest: Book/Chapter/2',
      '',
      'Blockers, by the examples that each blocks:',
      '     2  unsupported: async (check, 1 known)',
      '',
      'Features, by the examples that fail because of each, and not just beside it:',
      ' because  beside     passed  feature',
      '       2       0        0/2  async',
      '       0       1        1/2  closures',
    ].join('\n'),
  );
});

test('what rustc fails too is listed apart from the gaps of another tool', () => {
  const broken = failed('check');
  const [, other] = renderText(resultsOf([{ results: { rustc: broken, other: broken } }])).split(
    'Tool: rustc',
  );
  expect(other).toContain('Faults of the book, which fail even under rustc:\n  Book/Chapter/1\n');
  expect(other).not.toContain('What to fix next');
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
