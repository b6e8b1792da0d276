// Decides whether a tool rejects invalid code for the same reason as rustc.
import type { Diagnostic } from '../../model/stage.js';

/** Error codes that only mean "unstable" or "not found", so two errors can share one and still differ. */
export const BROAD_CODES = new Set(['E0405', 'E0412', 'E0425', 'E0432', 'E0433', 'E0599', 'E0635', 'E0658']);

/**
 * How a tool's errors compare with rustc's. `same`: the code or the message matches. `same-line`: only the line does.
 * `vague`: there is no code or line to compare.
 */
type Agreement = 'same' | 'same-line' | 'different' | 'vague';

export function agreementOf(
  diagnostics: readonly Diagnostic[],
  rustcErrors: readonly Diagnostic[],
): Agreement {
  const errors = diagnostics.filter(({ level }) => level === 'error');
  if (errors.some((error) => rustcErrors.some((other) => isSameError(error, other)))) return 'same';
  if (errorsAtSameLine(errors, rustcErrors).length > 0) return 'same-line';
  const isComparable = errors.some((error) =>
    rustcErrors.some((other) => areBothCoded(error, other) || (error.line && other.line)),
  );
  return isComparable ? 'different' : 'vague';
}

/** The errors on a line where rustc has one too, unless the two have error codes, which are compared instead. */
export function errorsAtSameLine(
  diagnostics: readonly Diagnostic[],
  rustcErrors: readonly Diagnostic[],
): Diagnostic[] {
  return diagnostics.filter(
    (error) =>
      error.level === 'error' &&
      error.line !== undefined &&
      rustcErrors.some((other) => other.line === error.line && !areBothCoded(error, other)),
  );
}

function isSameError(error: Diagnostic, other: Diagnostic): boolean {
  if (error.message.split('\n', 1).join() === other.message) return true;
  if (error.code === undefined || error.code !== other.code) return false;
  return !BROAD_CODES.has(error.code) || !error.line || !other.line || error.line === other.line;
}

/** Only rustc's `E0000` codes are comparable: a tool may have codes of its own, and a lint has a name. */
function areBothCoded(...errors: Diagnostic[]): boolean {
  return errors.every(({ code = '' }) => /^E\d{4}$/.test(code));
}

export function describeError({ code, message }: Diagnostic): string {
  return `error${code ? `[${code}]` : ''}: ${message}`;
}
