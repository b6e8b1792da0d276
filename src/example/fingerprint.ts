import { createHash } from 'node:crypto';
import type { CodeLine } from '../book/book.js';

/**
 * Users store fingerprints in props and baselines, so this must never change.
 * Indentation and blank lines do not count, because rendering a book changes them.
 */
export function fingerprintOf(code: readonly CodeLine[]): string {
  const lines = code.map((line) => line.text.trim()).filter((text) => text !== '');
  return createHash('sha256').update(lines.join('\n')).digest('hex').slice(0, 12);
}
