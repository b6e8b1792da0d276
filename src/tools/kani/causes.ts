import type { Check } from '../../model/harness.js';
import type { Cause } from '../../model/stage.js';
import { MAIN_FAILED } from './harness.js';

export function causeOfCheck(check: Check): Cause {
  const { description, line } = check;
  // Kani puts an extra pair of quotes around a custom message.
  const text = (description.replace(/^"([^"]*)"$/, '$1').split('\n')[0] ?? '').slice(0, 300);
  const construct = constructOf(check);
  if (construct !== undefined) {
    return { kind: 'unsupported', key: construct, message: `Kani does not support ${construct}`, line };
  }
  if (check.status === 'ERROR') return { kind: 'crash', message: `the solver failed on: ${text}`, line };
  if (check.class === 'unwind' || check.class === 'recursion') {
    return { kind: 'unwinding', message: `the unwinding bound is too low: ${text}`, line };
  }
  if (isExit(check)) return { kind: 'exit-code', message: text, line };
  if (/overflow|undefined-shift/.test(check.class) || /^attempt to .* overflow/.test(text)) {
    return { kind: 'overflow', message: text, line };
  }
  if (/pointer|bounds|safety_check|memory-leak|precondition/.test(check.class)) {
    return { kind: 'memory-error', key: text, message: text, line };
  }
  return { kind: 'assertion', message: text.startsWith('assertion ') ? text : `failed check: ${text}`, line };
}

/** Whether the check is an exit, an abort or a failing `main`. Kani puts these in the same class as panics. */
export function isExit({ description }: Check): boolean {
  return description.includes(MAIN_FAILED) || /^Function (abort|exit)\(\) was invoked/.test(description);
}

function constructOf({ class: kind, description }: Check): string | undefined {
  const missing = /^Function (`.+`) with missing definition/.exec(description)?.[1];
  if (missing !== undefined) return `the undefined function ${missing}`;
  const named = /^(.+?) is not currently supported by Kani/.exec(description)?.[1];
  const isUnsupported = kind === 'unsupported_construct' || kind === 'missing_definition';
  return named ?? (isUnsupported ? description.split('\n')[0] : undefined);
}

// In order of priority. The first three leave paths unexplored, which makes the other checks unreliable.
const MOST_TELLING: readonly Cause['kind'][] = ['crash', 'unsupported', 'unwinding', 'memory-error'];

export function mostTelling(causes: readonly Cause[]): Cause | undefined {
  const rank = ({ kind }: Cause): number =>
    MOST_TELLING.includes(kind) ? MOST_TELLING.indexOf(kind) : MOST_TELLING.length;
  return causes.toSorted((a, b) => rank(a) - rank(b))[0];
}

/** The reason that CBMC gave no results, if Kani reports one. */
export function causeOfCbmcFault(remarks: string): Cause | undefined {
  if (/^CBMC timed out\./m.test(remarks)) return { kind: 'timeout', message: 'CBMC timed out' };
  if (/^(CBMC appears to have run out of memory|Out of memory)/m.test(remarks)) {
    return { kind: 'out-of-memory', message: 'CBMC ran out of memory' };
  }
  const message = /^CBMC (failed|did not finish).*/m.exec(remarks)?.[0];
  return message === undefined ? undefined : { kind: 'crash', key: message, message };
}

const SMALLEST_OFFER = 10;

/** Suggests an unwinding bound, if the bound was too low or a loop was unwound without end. */
export function unwindingHint(
  cause: Cause,
  output: string,
  tool: string,
  source: string,
): string | undefined {
  const offer = (bound: number): string => `\`// ${tool}-flags: --default-unwind ${bound}\` in its props`;
  if (cause.kind === 'unwinding') {
    const reached = /^Not unwinding .*? iteration (\d+)/m.exec(output)?.[1];
    const bound = Math.max(2 * Number(reached ?? 0), SMALLEST_OFFER);
    const attribute =
      /\bunwind\s*\(/.test(source) && `; a \`#[kani::unwind]\` overrides that, and must be raised itself`;
    return `try ${offer(bound)}${attribute || ''}`;
  }
  const wasStopped = ['timeout', 'out-of-memory', 'output-limit'].includes(cause.kind);
  const isUnbounded = /^Unwinding (loop|recursion) /m.test(output) && !/^Not unwinding /m.test(output);
  return wasStopped && isUnbounded
    ? `CBMC was unwinding with no bound; try ${offer(SMALLEST_OFFER)}`
    : undefined;
}
