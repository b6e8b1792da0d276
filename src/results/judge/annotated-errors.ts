// Whether a suite's file was rejected for the reason that it tests. The suite's own runner may supply crates, files,
// targets or an edition that we lack, and an error that comes from that says nothing about the test.
import type { Cause, Diagnostic, StageRun } from '../../model/stage.js';
import type { PreparedExample } from '../../props/prepare.js';

// The codes by which rustc says that it cannot find a crate, `std` for the target, or a module's file.
const MISSING = ['E0463', 'E0583'];
const MISSING_FILE = /^couldn't read .*No such file/;
// A missing crate can give these too, but so can a fault of the code itself.
const UNRESOLVED = ['E0432', 'E0433'];

/**
 * The cause to report if a rejection does not satisfy the file, or undefined if it does. With `isCompared`, the tool's
 * errors are compared with rustc's elsewhere, so they need not be on a marked line.
 */
export function unearnedRejection(
  { testFile, sourceLines, tags }: PreparedExample,
  { cause, diagnostics = [] }: StageRun,
  isCompared: boolean,
): Cause | undefined {
  if (!testFile || !tags.compileFail || !cause) return undefined;
  const { errorLines } = testFile;
  const errors = diagnostics.filter(({ level }) => level === 'error');
  // An error at the end of the file falls on a line that bookrunner appended, and counts for the file's last line.
  const isMarked = ({ line = 0 }: Diagnostic): boolean =>
    errorLines.includes(sourceLines.slice(0, line).findLast(({ origin }) => origin)?.origin?.line ?? 0);
  if (errors.some(isMarked)) return undefined;

  const lacksInput = errors.some(
    ({ code = '', message }) =>
      (MISSING.includes(code) && !tags.errorCodes.includes(code)) || MISSING_FILE.test(message),
  );
  if (errorLines.length === 0)
    return lacksInput
      ? { ...cause, message: `rejected, but for a missing input: ${cause.message}` }
      : undefined;
  const isIncidental =
    lacksInput || cause.kind === 'link-error' || errors.some(({ code = '' }) => UNRESOLVED.includes(code));
  // A named code has been found already, and is evidence enough: runners differ on the line of an error in a macro.
  const hasOtherEvidence = isCompared || tags.errorCodes.length > 0;
  return isIncidental || !hasOtherEvidence
    ? { ...cause, message: `rejected, but not at a line marked \`//~\`: ${cause.message}` }
    : undefined;
}
