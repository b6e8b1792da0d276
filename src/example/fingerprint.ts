import type { CodeLine } from '../book/book.js';
import { hashOf } from '../support/hash.js';

/** Indentation and blank lines do not count, because rendering a book changes them. */
export function fingerprintOf(code: readonly CodeLine[]): string {
  const lines = code.map((line) => line.text.trim()).filter((text) => text !== '');
  return hashOf(lines.join('\n')).slice(0, 12);
}
