import type { Cause, StageRun } from '../model/stage.js';
import type { PreparedExample } from './prepare.js';

// The codes by which rustc says that it cannot find a crate, among other things.
const UNRESOLVED = ['E0432', 'E0433', 'E0463'];

/**
 * The cause to report if a rejection does not satisfy the file's `//~ ERROR`, or undefined if it does. A suite's
 * own runner may supply crates that we lack, so a missing crate or a failed link counts only if an annotated line
 * has an error too.
 */
export function unearnedRejection(
  { testFile, sourceLines }: PreparedExample,
  { cause, diagnostics = [] }: StageRun,
): Cause | undefined {
  const expected = testFile?.errorLines ?? [];
  if (expected.length === 0 || !cause) return undefined;
  const errors = diagnostics.filter(({ level }) => level === 'error');
  const isAnnotated = errors.some(({ line = 0 }) =>
    expected.includes(sourceLines[line - 1]?.origin?.line ?? 0),
  );
  const isIncidental =
    cause.kind === 'link-error' || errors.some(({ code = '' }) => UNRESOLVED.includes(code));
  if (isAnnotated || !isIncidental) return undefined;
  return { ...cause, message: `rejected, but not at a line marked \`//~\`: ${cause.message}` };
}
