// A failure that points at no line of the book may be the fault of the tool's flags, and must not satisfy a `compile_fail`.
// Trying the same on a program that is surely valid tells which.
import type { StageRun } from '../../model/stage.js';
import type { Job } from '../tool.js';

export const VALID_PROGRAM = 'fn main() {}\n';

/** Whether the stages end in a rejection that would pass the example, but that names none of its lines. */
export function endsInUnlocatedRejection(
  { expectation, example }: Job,
  stages: readonly StageRun[],
): boolean {
  const { status, diagnostics = [] } = stages.at(-1) ?? {};
  const firstError = diagnostics.find(({ level }) => level === 'error');
  const isInBook = example.sourceLines[(firstError?.line ?? 0) - 1]?.origin !== undefined;
  return expectation.kind === 'compile-fail' && status === 'failure' && !isInBook;
}

/** The stages, once the valid program has been rejected as well. */
export function blameTheTool(stages: readonly StageRun[]): StageRun[] {
  return stages.map((run) => {
    if (run.status === 'success') return run;
    const message = `the tool rejects an empty program too: ${run.cause?.message}`;
    return { ...run, status: 'crash', cause: { kind: 'crash', message } };
  });
}
