import { extended } from '../support/collections.js';
import type { CodeLine } from './book.js';

/** Removes the marker of a hidden line. As in rustdoc this is textual, and acts inside strings too. */
export function unhide(line: CodeLine): CodeLine {
  const trimmed = line.text.trim();
  if (trimmed.startsWith('##')) return { ...line, text: line.text.replace('##', '#') };
  if (trimmed === '#' || trimmed.startsWith('# '))
    return extended(line, { text: trimmed.slice(2), hidden: true });
  return line;
}
