// A rejection or a panic that points at no line of the book may be the tool's own fault, and must then not satisfy a
// `compile_fail` or a `should_panic`. Running the tool on an empty program shows whether it is.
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

/** Whether a `should_panic` example ended in a panic that names none of its lines, such as one inside `std`. */
export function endsInUnlocatedPanic({ example }: Job, stages: readonly StageRun[]): boolean {
  const { panicked, cause } = stages.at(-1) ?? {};
  return example.tags.shouldPanic && panicked === true && cause?.line === undefined;
}

/** Turns the failure into a crash, after the empty program has failed too. */
export function blameTheTool(stages: readonly StageRun[]): StageRun[] {
  return stages.map((run) => {
    if (run.status === 'success') return run;
    const message = `the tool ${run.panicked ? 'panics on' : 'rejects'} an empty program too: ${run.cause?.message}`;
    return { ...run, status: 'crash', cause: { kind: 'crash', message }, panicked: undefined };
  });
}
