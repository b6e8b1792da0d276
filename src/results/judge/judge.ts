import { type Cause, type Diagnostic, type Stage, type StageRun, stagesThrough } from '../../model/stage.js';
import { wrongEnding } from '../../props/ending.js';
import { type Expectation, lastStageOf } from '../../props/expectation.js';
import { extended } from '../../support/collections.js';
import type { StageResult, ToolResult } from '../schema.js';
import { agreementOf, describeError } from './complaint.js';

export type Judgement = Pick<ToolResult, 'outcome' | 'stages' | 'cause' | 'known' | 'reason'>;

/** An expectation. For a tool with a `scope`, `rustcErrors` replace the error codes of a `compile_fail` tag. */
export type Intent = Expectation & { rustcErrors?: Diagnostic[] };

/** Compares what happened with what was expected. */
export function judge(expectation: Intent, runs: readonly StageRun[]): Judgement {
  if (expectation.kind === 'ignore')
    return {
      outcome: 'ignored',
      stages: [],
      known: expectation.byProps || undefined,
      reason: expectation.reason,
    };
  const stages = runs.map((run): StageResult => extended(run, { expected: expectedOf(expectation, run) }));
  const last = stages.at(-1);
  const cause = last && isWhole(expectation, runs) ? mismatchOf(expectation, last) : INCOMPLETE;
  if (cause) return { outcome: 'failed', stages, cause };
  return expectation.kind === 'known-failure'
    ? { outcome: 'passed', stages, known: true, cause: last?.cause }
    : { outcome: 'passed', stages };
}

/** Fails an example whose source could not be assembled, whatever its expectation. */
export function judgeBroken(defect: string): Judgement {
  const cause: Cause = { kind: 'broken-example', message: `not run: ${defect}` };
  return {
    outcome: 'failed',
    stages: [{ stage: 'check', expected: 'success', status: 'failure', cause }],
    cause,
  };
}

const INCOMPLETE: Cause = { kind: 'crash', message: 'the tool did not report every stage' };

/** Whether the stages ran in order and stopped only at the last one or at a failure. Guards against a wrong pass. */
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
  if (expectation.kind === 'compile-fail' && status !== 'success' && (expectation.from ?? stage) === stage)
    return 'failure';
  return stage === lastStageOf(expectation) ? 'failure' : 'success';
}

function mismatchOf(expectation: Intent, last: StageResult): Cause | undefined {
  const { stage, status, expected } = last;
  const cause = last.cause ?? { kind: 'crash', message: `${stage} ended with the status ${status}` };
  if (status === 'success') return expected === 'success' ? undefined : unexpectedSuccess(expectation, stage);
  if (expected === 'success' || status === 'timeout' || status === 'crash') return cause;
  if (expectation.kind === 'known-failure') return undefined;
  if (status === 'unsupported' || cause.kind === 'wrong-output') return cause;
  if (expectation.kind === 'compile-fail')
    return missingErrorCodes(expectation.errorCodes, last, cause) ?? otherError(expectation, last, cause);
  return wrongEnding(expectation, last, cause);
}

function unexpectedSuccess({ kind, rustcErrors: [missed] = [] }: Intent, stage: Stage): Cause {
  if (missed) {
    const message = `accepted, but rustc says ${describeError(missed)}`;
    return { kind: 'unexpected-success', key: kind, message, line: missed.line };
  }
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
    (code) =>
      !diagnostics.some(
        (found) => found.level === 'error' && (found.code === code || found.code?.endsWith(`::${code}`)),
      ),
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

function otherError(
  { rustcErrors = [] }: Intent,
  { diagnostics = [] }: StageResult,
  actual: Cause,
): Cause | undefined {
  const [missed] = rustcErrors;
  if (!missed || agreementOf(diagnostics, rustcErrors) !== 'different') return undefined;
  const message = `rejected with ${actual.message}, but rustc says ${describeError(missed)}`;
  return { kind: 'missing-error-code', key: missed.code, message, line: actual.line };
}
