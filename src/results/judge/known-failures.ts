// Judges examples whose props predict a failure, and finds the prediction that fits a result.
import { parseTags, type Tags } from '../../example/tags.js';
import type { Prediction } from '../../model/prediction.js';
import { type Cause, isAfter, type StageRun } from '../../model/stage.js';
import { type Expectation, lastStageOf, type Settings } from '../../props/expectation.js';
import { intentUnder } from '../../run/scope.js';
import { hasOutdatedProps, OUTDATED } from './grade.js';
import { type Intent, judge, type Judgement } from './judge.js';
import type { ExampleResult, ToolResult } from '../schema.js';

/** The expectation that the book itself sets, ignoring props. */
export function intentFor(
  tags: Tags,
  { goal, rustcErrors }: Pick<ToolResult, 'goal' | 'rustcErrors'>,
): Intent {
  return { ...intentUnder(tags, goal), rustcErrors: goal && rustcErrors };
}

/** Judges only the stages that the expectation covers. A job may run further, to serve both its props and its tags. */
export function judgeUpTo(expectation: Expectation, runs: readonly StageRun[]): Judgement {
  const last = lastStageOf(expectation) ?? 'check';
  return judge(
    expectation,
    runs.filter(({ stage }) => !isAfter(stage, last)),
  );
}

export function judgeWithProps(
  { expectation, shortfall }: Settings,
  intent: Intent,
  runs: readonly StageRun[],
): Judgement {
  if (expectation.kind === 'ignore') return judge(expectation, runs);
  if (expectation.kind === 'known-failure') return judgeKnownFailure(expectation, intent, runs);
  const judgement = judge(intent, runs);
  if (shortfall === undefined) return judgement;
  if (judgement.outcome === 'failed') {
    const isKnown = predictionOf(intent, runs)?.prediction === shortfall;
    return isKnown ? { ...judgement, outcome: 'passed', known: true } : judgement;
  }
  // A timeout depends on the machine, so an example that finishes after all still passes.
  if (shortfall === 'timeout') return judgement;
  const message = `its props expect \`${shortfall}\`, but it went as the book intends`;
  return { ...judgement, outcome: 'failed', cause: { kind: 'unexpected-success', key: OUTDATED, message } };
}

function judgeKnownFailure(expectation: Expectation, intent: Intent, runs: readonly StageRun[]): Judgement {
  const byProps = judgeUpTo(expectation, runs);
  if (byProps.outcome === 'passed') {
    // If the block's own tag expects this failure too, the result is a plain pass and not a known failure.
    const byBook = judge(intent, runs);
    return byBook.outcome === 'passed' ? byBook : byProps;
  }
  if (!hasOutdatedProps(byProps)) return byProps;
  // The predicted failure did not happen. The example has improved only if it now does what the book intends.
  const byBook = judgeUpTo(intent, runs);
  if (byBook.outcome === 'passed') return { ...byBook, outcome: 'failed', cause: byProps.cause };
  return { ...byBook, cause: byBook.cause && { hint: byProps.cause?.message, ...byBook.cause } };
}

/** The prediction that would make this result the expected one. Undefined if there is none. */
export function predictionFor(
  example: ExampleResult,
  result: ToolResult,
): { prediction: Prediction; cause?: Cause } | undefined {
  const tags = parseTags(example.tags ?? '');
  if (!tags || result.cause?.kind === 'broken-example') return undefined;
  if (hasOutdatedProps(result)) return { prediction: 'pass' };
  const wanted = predictionOf(intentFor(tags, result), result.stages);
  // The stages went as the tags intend, and a later check took the pass away. No prediction can express that.
  const isOverruled =
    wanted?.prediction === 'pass' &&
    result.cause?.kind !== 'unexpected-success' &&
    result.stages.at(-1)?.expected === 'failure';
  return isOverruled ? undefined : wanted;
}

function predictionOf(
  intent: Intent,
  runs: readonly StageRun[],
): { prediction: Prediction; cause?: Cause } | undefined {
  const { outcome, cause, stages } = judgeUpTo(intent, runs);
  const last = stages.at(-1);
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
