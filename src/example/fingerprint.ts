import { hash } from 'node:crypto';
import type { CodeLine } from '../book/book.js';

/**
 * Users store fingerprints in props and baselines, so this must never change.
 * Indentation and blank lines do not count, because rendering a book changes them.
 */
export function fingerprintOf(code: readonly CodeLine[]): string {
  const lines = code.map((line) => line.text.trim()).filter((text) => text !== '');
  return hash('sha256', lines.join('\n')).slice(0, 12);
}
