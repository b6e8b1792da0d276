// Known failures: judging an example whose props expect one, and finding the prediction that would.
import { parseTags, type Tags } from '../../example/tags.js';
import type { Prediction } from '../../model/prediction.js';
import { type Cause, isAfter, type StageRun } from '../../model/stage.js';
import { type Expectation, lastStageOf, type Settings } from '../../props/expectation.js';
import { intentUnder } from '../../run/scope.js';
import { hasOutdatedProps, OUTDATED } from './grade.js';
import { type Intent, judge, type Judgement } from './judge.js';
import type { ExampleResult, ToolResult } from '../schema.js';

/** What an example is held to if no props say otherwise. */
export function intentFor(
  tags: Tags,
  { goal, rustcErrors }: Pick<ToolResult, 'goal' | 'rustcErrors'>,
): Intent {
  return { ...intentUnder(tags, goal), rustcErrors: goal && rustcErrors };
}

/** Judges the stages up to the expectation's last. A job can go further than either its props or its tags would. */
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
  // Whether a slow example finishes depends on the machine, so finishing is not held against it.
  if (shortfall === 'timeout') return judgement;
  const message = `its props expect \`${shortfall}\`, but it went as the book intends`;
  return { ...judgement, outcome: 'failed', cause: { kind: 'unexpected-success', key: OUTDATED, message } };
}

function judgeKnownFailure(expectation: Expectation, intent: Intent, runs: readonly StageRun[]): Judgement {
  const byProps = judgeUpTo(expectation, runs);
  if (byProps.outcome === 'passed') {
    // Props that only repeat the block's tag describe no shortfall of the tool.
    const byBook = judge(intent, runs);
    return byBook.outcome === 'passed' ? byBook : byProps;
  }
  if (!hasOutdatedProps(byProps)) return byProps;
  // The expected failure did not happen. That is progress only if the rest goes as the book intends.
  const byBook = judgeUpTo(intent, runs);
  if (byBook.outcome === 'passed') return { ...byBook, outcome: 'failed', cause: byProps.cause };
  return { ...byBook, cause: byBook.cause && { hint: byProps.cause?.message, ...byBook.cause } };
}

/** What props would have to say for this result to be as expected. Undefined if no props can excuse it. */
export function predictionFor(
  example: ExampleResult,
  result: ToolResult,
): { prediction: Prediction; cause?: Cause } | undefined {
  const tags = parseTags(example.tags ?? '');
  if (!tags || result.cause?.kind === 'broken-example') return undefined;
  if (hasOutdatedProps(result)) return { prediction: 'pass' };
  const wanted = predictionOf(intentFor(tags, result), result.stages);
  // The stages are as the tags intend, so the failure is of a kind that no prediction describes.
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
