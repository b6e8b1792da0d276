import type { Region } from '../model/coverage.js';
import { linesOf } from '../support/text-file.js';
import { sumRegions } from './regions.js';

export interface LineCoverage {
  text: string;
  /** The largest count on the line. Absent if no region touches it. */
  count?: number;
  /** The unreached ranges of `text`, as string indices. Sorted and disjoint. */
  unreached: [start: number, end: number][];
}

/** The coverage of every line of the source. Where regions nest, the innermost decides. */
export function coverLines(source: string, regions: readonly Region[]): LineCoverage[] {
  const lines = linesOf(source).map((text) => ({ text, regions: [] as Region[] }));
  for (const region of sumRegions(regions)) {
    for (const line of lines.slice(region.start[0] - 1, region.end[0])) line.regions.push(region);
  }
  return lines.map(({ text, regions }, index) => coverLine(text, index + 1, regions));
}

function coverLine(text: string, line: number, regions: readonly Region[]): LineCoverage {
  if (regions.length === 0) return { text, unreached: [] };
  const indexOf = indexOfColumn(text);
  // An empty line gets one cell, so that a region which spans it gives it a count.
  const counts = new Array<number | undefined>(Math.max(text.length, 1)).fill(undefined);
  for (const { start, end, count } of regions) {
    const from = start[0] < line ? 0 : indexOf(start[1]);
    const to = end[0] > line ? counts.length : indexOf(end[1]);
    // rustc places the implicit `else` of an `if` just after the closing brace, which may be past the line's end.
    const isPastEnd = start[0] === line && end[0] === line && from === text.length && from > 0;
    if (isPastEnd) counts.fill(count, indexOf(Buffer.byteLength(text)));
    else counts.fill(count, from, to);
  }

  const result: LineCoverage = { text, unreached: [] };
  for (const [index, count] of counts.entries()) {
    if (count === undefined) continue;
    result.count = Math.max(result.count ?? 0, count);
    if (count > 0 || text === '') continue;
    const last = result.unreached.at(-1);
    if (last?.[1] === index) last[1]++;
    else result.unreached.push([index, index + 1]);
  }
  return result;
}

/** Converts a byte column to a string index, clamped to the line's end. */
function indexOfColumn(text: string): (column: number) => number {
  const indices: number[] = [];
  let index = 0;
  for (const character of text) {
    for (let bytes = Buffer.byteLength(character); bytes > 0; bytes--) indices.push(index);
    index += character.length;
  }
  return (column) => indices[column - 1] ?? text.length;
}
