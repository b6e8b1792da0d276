import { type Cause, type Stage, type StageRun, stagesThrough } from '../../model/stage.js';
import { type Expectation, lastStageOf } from '../../props/expectation.js';
import type { StageResult, ToolResult } from '../schema.js';

export type Judgement = Pick<ToolResult, 'outcome' | 'stages' | 'cause' | 'known'>;

/** Compares what happened with what was expected. */
export function judge(expectation: Expectation, runs: readonly StageRun[]): Judgement {
  if (expectation.kind === 'ignore')
    return { outcome: 'ignored', stages: [], known: expectation.byProps || undefined };
  const stages = runs.map((run): StageResult => ({ ...run, expected: expectedOf(expectation, run) }));
  const last = stages.at(-1);
  const cause = last && isWhole(expectation, runs) ? mismatchOf(expectation, last) : INCOMPLETE;
  if (cause) return { outcome: 'failed', stages, cause };
  return expectation.kind === 'known-failure'
    ? { outcome: 'passed', stages, known: true, cause: last?.cause }
    : { outcome: 'passed', stages };
}

/** The result of an example whose code could not be put together. No expectation makes that a pass. */
export function judgeBroken(defect: string): Judgement {
  const cause: Cause = { kind: 'broken-example', message: `not run: ${defect}` };
  return {
    outcome: 'failed',
    stages: [{ stage: 'check', expected: 'success', status: 'failure', cause }],
    cause,
  };
}

const INCOMPLETE: Cause = { kind: 'crash', message: 'the tool did not report every stage' };

/** A last guard against a wrong pass: the stages run in order, and stop only at the end or at a failure. */
function isWhole(expectation: Expectation, runs: readonly StageRun[]): boolean {
  const wanted = stagesThrough(lastStageOf(expectation) ?? 'check');
  return (
    runs.every(
      (run, index) => run.stage === wanted[index] && (run.status === 'success' || run === runs.at(-1)),
    ) &&
    (runs.length === wanted.length || runs.at(-1)?.status !== 'success')
  );
}

function expectedOf(expectation: Expectation, { stage, status }: StageRun): StageResult['expected'] {
  if (expectation.kind === 'succeed') return 'success';
  // A `compile_fail` example that gets past check may still be rejected at codegen.
  if (expectation.kind === 'compile-fail' && status !== 'success') return 'failure';
  return stage === lastStageOf(expectation) ? 'failure' : 'success';
}

function mismatchOf(expectation: Expectation, last: StageResult): Cause | undefined {
  const { stage, status, expected } = last;
  const cause = last.cause ?? { kind: 'crash', message: `${stage} ended with the status ${status}` };
  if (status === 'success') return expected === 'success' ? undefined : unexpectedSuccess(expectation, stage);
  if (expected === 'success' || status === 'timeout' || status === 'crash') return cause;
  if (expectation.kind === 'known-failure') return undefined;
  if (status === 'unsupported' || cause.kind === 'wrong-output') return cause;
  if (expectation.kind === 'compile-fail') return missingErrorCodes(expectation.errorCodes, last, cause);
  return last.panicked ? undefined : { ...cause, message: `expected a panic, but: ${cause.message}` };
}

function unexpectedSuccess({ kind }: Expectation, stage: Stage): Cause {
  const message =
    kind === 'compile-fail'
      ? 'tagged compile_fail, but it compiled'
      : kind === 'panic'
        ? 'tagged should_panic, but it did not panic'
        : `its props expect ${stage} to fail, but it succeeded`;
  return { kind: 'unexpected-success', key: kind, message };
}

function missingErrorCodes(
  codes: string[],
  { diagnostics = [] }: StageResult,
  actual: Cause,
): Cause | undefined {
  const missing = codes.filter(
    (code) => !diagnostics.some((found) => found.level === 'error' && found.code === code),
  );
  if (missing.length === 0) return undefined;
  const key = missing.join(', ');
  return {
    kind: 'missing-error-code',
    key,
    message: `rejected without ${key}: ${actual.message}`,
    line: actual.line,
  };
}
