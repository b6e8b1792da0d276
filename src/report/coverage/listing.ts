import type { LineCoverage } from '../../coverage/lines.js';
import type { MeasuredFile } from '../../coverage/sources.js';
import { plainLine } from '../wording/plain-text.js';

/** The markers around unreached code, in each format of `cov report`. */
export const MARKERS = {
  terminal: ['\x1b[41m', '\x1b[0m'],
  escapes: ['```', "'''"],
} as const;

export type ListingFormat = keyof typeof MARKERS;

/** A source with its counts and unreached code marked, in kani-cov's layout. */
export function renderListing({ path, lines }: MeasuredFile, format: ListingFormat): string {
  const rows = lines.map(
    (line, index) =>
      `${String(index + 1).padStart(4)}| ${String(line.count ?? '').padStart(4)}| ${mark(line, format)}`,
  );
  return `${[plainLine(path), ...rows].join('\n')}\n`;
}

function mark({ text, unreached }: LineCoverage, format: ListingFormat): string {
  const [open, close] = MARKERS[format];
  const marked = unreached.map(([start, end], index) => {
    const before = text.slice(unreached[index - 1]?.[1], start);
    return plainLine(before) + open + plainLine(text.slice(start, end)) + close;
  });
  return marked.join('') + plainLine(text.slice(unreached.at(-1)?.[1]));
}
