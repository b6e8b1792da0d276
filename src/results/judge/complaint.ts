// Whether a tool rejects invalid code for the reason that rustc does.
import type { Diagnostic } from '../../model/stage.js';

/** These say only that something is unstable or not found. Their message says what. */
export const BROAD_CODES = new Set(['E0405', 'E0412', 'E0425', 'E0432', 'E0433', 'E0599', 'E0635', 'E0658']);

/** `same` is by code or wording, and `same-line` by the place alone. `vague` means that there is nothing to compare. */
export type Agreement = 'same' | 'same-line' | 'different' | 'vague';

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

/** Two different codes are two different errors, wherever they are. */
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

/** Only rustc's numbered codes compare: a tool may have codes of its own, and a lint has a name. */
function areBothCoded(...errors: Diagnostic[]): boolean {
  return errors.every(({ code = '' }) => /^E\d{4}$/.test(code));
}

export function describeError({ code, message }: Diagnostic): string {
  return `error${code ? `[${code}]` : ''}: ${message}`;
}
