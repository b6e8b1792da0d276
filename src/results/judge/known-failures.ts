// Known failures: judging an example whose props expect one, and finding the prediction that would.
import { parseTags, type Tags } from '../../example/tags.js';
import type { Prediction } from '../../model/prediction.js';
import { type Cause, type StageRun, stagesThrough } from '../../model/stage.js';
import { intentOf, lastStageOf, type Settings } from '../../props/expectation.js';
import { judge, type Judgement } from './judge.js';
import type { ExampleResult, ToolResult } from '../schema.js';

/** The key of the cause of an example that fails only by doing better than its props say. */
const OUTDATED = 'known-failure';

export function judgeWithProps(
  { expectation, shortfall }: Settings,
  tags: Tags,
  runs: readonly StageRun[],
): Judgement {
  const judgement = judge(expectation, runs);
  if (expectation.kind === 'known-failure' && judgement.outcome === 'passed') {
    // Props that only repeat the block's tag describe no shortfall of the tool.
    const byBook = judge(intentOf(tags), runs);
    return byBook.outcome === 'passed' ? byBook : judgement;
  }
  if (shortfall === undefined || judgement.outcome === 'ignored') return judgement;
  if (judgement.outcome === 'failed') {
    const isKnown = predictionOf(tags, runs)?.prediction === shortfall;
    return isKnown ? { ...judgement, outcome: 'passed', known: true } : judgement;
  }
  // Whether a slow example finishes depends on the machine, so finishing is not held against it.
  if (shortfall === 'timeout') return judgement;
  const message = `its props expect \`${shortfall}\`, but it went as the book intends`;
  return { ...judgement, outcome: 'failed', cause: { kind: 'unexpected-success', key: OUTDATED, message } };
}

export function hasOutdatedProps({ outcome, cause }: ToolResult): boolean {
  return outcome === 'failed' && cause?.kind === 'unexpected-success' && cause.key === OUTDATED;
}

/** What props would have to say for this result to be as expected. Undefined if no props can excuse it. */
export function predictionFor(
  example: ExampleResult,
  result: ToolResult,
): { prediction: Prediction; cause?: Cause } | undefined {
  const tags = parseTags(example.tags ?? '');
  if (!tags || result.cause?.kind === 'broken-example') return undefined;
  // The stages after the one that was expected to fail have not run, so nothing is known against them.
  return predictionOf(tags, result.stages) ?? (hasOutdatedProps(result) ? { prediction: 'pass' } : undefined);
}

function predictionOf(
  tags: Tags,
  allRuns: readonly StageRun[],
): { prediction: Prediction; cause?: Cause } | undefined {
  const intent = intentOf(tags);
  // Props can have taken the example further than its tags would.
  const runs = allRuns.slice(0, stagesThrough(lastStageOf(intent) ?? 'check').length);
  const { outcome, cause } = judge(intent, runs);
  const last = runs.at(-1);
  if (outcome === 'passed') return { prediction: 'pass' };
  if (!last) return undefined;
  const { stage, status } = last;
  if (status === 'timeout' || status === 'crash') return { prediction: status, cause };
  if (status === 'success') {
    if (cause?.kind !== 'unexpected-success') return undefined;
    return { prediction: intent.kind === 'panic' ? 'no-panic' : 'compiles', cause };
  }
  if (cause?.kind === 'missing-error-code') return { prediction: 'wrong-error', cause };
  const failsOtherwise = intent.kind === 'panic' && stage === 'verify' && status === 'failure';
  return { prediction: failsOtherwise ? 'no-panic' : `${stage}-fail`, cause };
}
