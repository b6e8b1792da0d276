import { plainLine } from '../wording/plain-text.js';

/** In a code span, text from a book cannot become markup, a link or a mention. */
export function codeSpan(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const [fence, padding] = ['`'.repeat(longest + 1), longest > 0 ? ' ' : ''];
  return `${fence}${padding}${plainLine(text)}${padding}${fence}`;
}

/** A table row. `|` is escaped, as it would end the cell even inside a code span. */
export function tableRow(cells: readonly (string | number)[]): string {
  return `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
}
