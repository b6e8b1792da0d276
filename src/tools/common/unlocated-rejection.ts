// A rejection that points at no line of the book may be caused by the tool's flags, and must not satisfy a
// `compile_fail`. Running the tool on an empty program shows whether it is.
import type { StageRun } from '../../model/stage.js';
import type { Job } from '../tool.js';

export const VALID_PROGRAM = 'fn main() {}\n';

/** Whether a `compile_fail` example was rejected by an error that points at none of its lines. */
export function endsInUnlocatedRejection(
  { expectation, example }: Job,
  stages: readonly StageRun[],
): boolean {
  const { status, diagnostics = [] } = stages.at(-1) ?? {};
  const firstError = diagnostics.find(({ level }) => level === 'error');
  const isInBook = example.sourceLines[(firstError?.line ?? 0) - 1]?.origin !== undefined;
  return expectation.kind === 'compile-fail' && status === 'failure' && !isInBook;
}

/** Turns the rejection into a crash, after the tool has rejected the empty program too. */
export function blameTheTool(stages: readonly StageRun[]): StageRun[] {
  return stages.map((run) => {
    if (run.status === 'success') return run;
    const message = `the tool rejects an empty program too: ${run.cause?.message}`;
    return { ...run, status: 'crash', cause: { kind: 'crash', message } };
  });
}
