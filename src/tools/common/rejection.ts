// Why a compiler rejected an example.
import type { Cause, Diagnostic } from '../../model/stage.js';

// Faults of the machine, which say nothing about the example and must not satisfy a `compile_fail`.
export const MACHINE_FAULT =
  /^(?:error: | {2}= note: ).*(No space left on device|Disk quota exceeded|Cannot allocate memory|Too many open files|linker `.*` not found)/m;

/** The cause of a rejection: its first error. */
export function causeOfErrors(diagnostics: Diagnostic[]): Cause | undefined {
  const error = diagnostics.find((diagnostic) => diagnostic.level === 'error');
  if (!error) return undefined;
  const [headline = ''] = error.message.split('\n');
  if (/^(linking with|linker) `/.test(headline)) return { kind: 'link-error', message: headline };
  // Without a code, the wording less the names in it is what two errors have in common.
  const key = error.code ?? headline.replace(/`[^`]*`/g, '`…`');
  const message = `error${error.code ? `[${error.code}]` : ''}: ${headline}`;
  return { kind: 'compile-error', key, message, line: error.line };
}
