import type { Coverage, Position, Recording, Region } from '../model/coverage.js';
import type { PreparedExample } from '../props/prepare.js';
import { measure } from './measure.js';
import { comparePositions } from './regions.js';

/** The coverage of one example: the tool's recordings without the wrapper lines that bookrunner added. */
export function coverageOfExample(
  { source, sourceLines }: Pick<PreparedExample, 'source' | 'sourceLines'>,
  recorded: readonly Recording[],
  note?: string,
): Coverage {
  const recordings = recorded.map(({ harness, functions }) => ({
    harness,
    functions: functions
      .map(({ name, regions }) => ({ name, regions: regions.flatMap((region) => clip(region, sourceLines)) }))
      .filter(({ regions }) => regions.length > 0),
  }));
  const all = recordings.flatMap(({ functions }) => functions);
  return { recordings, totals: measure(source, all, true).totals, note };
}

/** Clips a region to the example's own lines. Older compilers start a region at the wrapper's `fn main`. */
function clip(region: Region, lines: PreparedExample['sourceLines']): Region[] {
  const spanned = lines.slice(region.start[0] - 1, region.end[0]);
  const [first = 0, last = 0] = [
    spanned.findIndex(({ origin }) => origin),
    spanned.findLastIndex(({ origin }) => origin),
  ].map((index) => region.start[0] + index);
  if (first < region.start[0]) return [];
  const start: Position = first === region.start[0] ? region.start : [first, 1];
  const end: Position =
    last === region.end[0] ? region.end : [last, Buffer.byteLength(lines[last - 1]?.text ?? '') + 1];
  return comparePositions(start, end) < 0 ? [{ start, end, count: region.count }] : [];
}
