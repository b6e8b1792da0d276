import { plainText } from '../../wording/plain-text.js';
import type { Cell, Index, Row } from '../shared/data.js';
import type { Filters } from '../shared/links.js';
import { load } from './load.js';

let searchTexts: string[] | undefined;

/** The rows that pass every filter. */
export async function matchingRows({ rows, tools }: Index, filters: Filters): Promise<Row[]> {
  const terms = termsOf(filters.q ?? '');
  if (terms.length > 0 && !searchTexts) {
    const code = await load('code');
    searchTexts = rows.map((row, index) => searchTextOf(row, code[index] ?? ''));
  }
  const within = filters.in && plainText(`${filters.in}/`);
  return rows.filter(
    (row, index) =>
      (!within || plainText(row.id).startsWith(within)) &&
      (!filters.feature || row.features?.some((feature) => isSame(feature, filters.feature))) &&
      (!filters.differ || row.differs) &&
      row.cells.some(
        (cell, at) => cell && (!filters.tool || tools[at]?.name === filters.tool) && fits(cell, filters),
      ) &&
      terms.every((term) => searchTexts?.[index]?.includes(term)),
  );
}

/** These filters must all match the same tool's result, not one tool's outcome and another's stage. */
function fits(cell: Cell, { outcome, stage, gap, cause, message, verdict, change, flips }: Filters): boolean {
  return (
    (!outcome || cell.grade === outcome) &&
    (!stage || cell.stage === stage) &&
    (!gap || isSame(cell.gap, gap)) &&
    (!flips || cell.flips === true) &&
    (!cause || isSame(cell.blocker, cause)) &&
    (!message || isSame(cell.message, message)) &&
    (!change || cell.change === change) &&
    (!verdict || cell.verdicts?.includes(verdict) === true)
  );
}

/** A value from a menu has its control characters escaped, and one from a link does not. */
function isSame(value = '', wanted = ''): boolean {
  return value === wanted || plainText(value) === wanted;
}

/** Splits a search query into words and double-quoted phrases. */
function termsOf(query: string): string[] {
  return [...query.toLowerCase().matchAll(/"([^"]+)"|[^\s"]+/g)].map(([word, phrase]) => phrase ?? word);
}

function searchTextOf(
  { id, book, chapters, file, line, heading = '', tags, features = [], cells }: Row,
  code: string,
): string {
  const messages = cells.map((cell) => cell?.message ?? '');
  return [id, book, ...chapters, heading, `${file}:${line}`, ...tags, ...features, ...messages, code]
    .join('\n')
    .toLowerCase();
}
