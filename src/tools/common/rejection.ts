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

// Matches a quoted name or value from the example, known by the word before it. Other quoted text is Rust syntax.
const OWN_NAME =
  /(?<=(?::|\b(?:argument|field|found|function|label|lifetime|method|named|parameter|suffix|type|variable|width)) )`['\p{L}\p{N}_][^`]*`/gu;

/** Masks the example's own names, so that errors without a code can be grouped by their message. */
function withoutOwnNames(headline: string): string {
  return headline.replace(OWN_NAME, '`…`');
}
