import type { TargetCondition } from '../book.js';
import { UNIX_TARGETS } from '../target-names.js';
import { plainText } from './pages.js';

const SYSTEMS: Record<string, string> = {
  Android: 'android',
  Apple: '-apple-',
  Cygwin: 'cygwin',
  FreeBSD: 'freebsd',
  iOS: '-ios',
  Linux: '-linux-(?!android)',
  macOS: '-darwin',
  NetBSD: 'netbsd',
  OpenBSD: 'openbsd',
  Unix: UNIX_TARGETS,
  WASI: '-wasi',
  Windows: '-windows-',
};

/**
 * The targets of an "Available on …" note, outside which rustdoc tests nothing. Only operating systems are understood.
 */
export function conditionsOf(portability: string): TargetCondition[] {
  const reason = plainText(portability).replace(/^A/, 'a').replace(/\.$/, '');
  const terms = /^available on (.*) only$/.exec(reason)?.[1]?.split(' and ') ?? [];
  return terms.flatMap((term) => {
    const patterns = term
      .replace(/^\((.*)\)$/, '$1')
      .split(' or ')
      .map((name) => SYSTEMS[name]);
    return patterns.includes(undefined) ? [] : { pattern: patterns.join('|'), reason };
  });
}
