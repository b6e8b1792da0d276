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
  const key = error.code ?? withoutOwnNames(headline);
  const message = `error${error.code ? `[${error.code}]` : ''}: ${headline}`;
  return { kind: 'compile-error', key, message, line: error.line };
}

// After one of these words, or at the very start, a quoted name is the language's or the library's.
const BEFORE_TELLING_NAME =
  /(?:^|\b(?:attribute|feature|keyword|macro|prefix|expected|one of) |`,? or |`, )$/;

/** Without a code, two errors have in common their wording, less the names and values that an example chose. */
function withoutOwnNames(headline: string): string {
  return headline.replace(/`[^`]*`/g, (quoted, at: number) => {
    const isSyntax = /^`(?:[^\p{L}\p{N}]*|#.*)`$/u.test(quoted);
    return isSyntax || BEFORE_TELLING_NAME.test(headline.slice(0, at)) ? quoted : '`…`';
  });
}
