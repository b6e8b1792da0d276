import { expect, test } from 'vitest';
import { disagreementLines } from '../../../src/report/wording/disagreements.js';
import type { Stage } from '../../../src/model/stage.js';
import { disagreementsOf } from '../../../src/results/compare/disagreements.js';
import type { Results, ToolResult } from '../../../src/results/schema.js';

const PASSED: ToolResult = { outcome: 'passed', stages: [] };
const IGNORED: ToolResult = { outcome: 'ignored', stages: [] };
const failedAt = (stage: Stage): ToolResult => ({
  outcome: 'failed',
  stages: [{ stage, expected: 'success', status: 'failure' }],
  cause: { kind: 'panic', message: 'why' },
});
const KNOWN: ToolResult = { ...failedAt('verify'), outcome: 'passed', known: true };

function resultsOf(...pairs: [ToolResult, ToolResult | undefined][]) {
  const examples = pairs.map(([a, b], index) => ({ id: `Book/${index}`, results: { a, b } }));
  return { tools: [{ name: 'a' }, { name: 'b' }], examples } as unknown as Results;
}

test.each<[string, boolean, ToolResult, ToolResult | undefined]>([
  ['a pass and a failure', true, PASSED, failedAt('check')],
  ['a pass and a known failure', true, PASSED, KNOWN],
  ['a pass and an example that props ignore', true, PASSED, { ...IGNORED, known: true }],
  ['failures at two stages', true, failedAt('check'), failedAt('verify')],
  ['a failure and the same one known', false, failedAt('verify'), KNOWN],
  ['a pass and an example that the tool cannot judge', false, PASSED, IGNORED],
  ['a failure and a job that never finished', false, failedAt('check'), undefined],
])('%s differ: %s', (_, differ, a, b) => {
  expect(disagreementsOf(resultsOf([a, b]))).toHaveLength(Number(differ));
});

test('a list that is cut short says how many it leaves out', () => {
  expect(disagreementLines(resultsOf([PASSED, KNOWN], [PASSED, PASSED], [KNOWN, PASSED]), 1)).toEqual([
    'The tools differ on 2 examples:',
    '  Book/0',
    '    a: passed',
    '    b: failed at verify (as its props say): why',
    '  and 1 more, which bookrunner.txt lists',
  ]);
});
