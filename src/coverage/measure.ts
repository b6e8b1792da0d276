// Turns the recorded regions of one source into counts of functions, lines and regions.
import type { CoverageTotals, FunctionCoverage, Ratio, Region } from '../model/coverage.js';
import { type Definition, definitionsIn, innermostAt } from './definitions.js';
import { coverLines, type LineCoverage } from './lines.js';
import { joinInstances } from './regions.js';

export interface Measured {
  functions: { name: string; line: number; count: number }[];
  lines: LineCoverage[];
  totals: CoverageTotals;
}

/**
 * Kani lists only the functions that a harness can call. So unless `isComplete`, the source's other functions count as
 * unreached, with all their lines but, as in kani-cov, no regions.
 */
export function measure(source: string, listed: readonly FunctionCoverage[], isComplete: boolean): Measured {
  const definitions = definitionsIn(source);
  const joined = joinInstances(listed);
  const regions = joined.flatMap((each) => each.regions);
  const unlisted = isComplete ? [] : unlistedAmong(definitions, joined);
  const lines = coverLines(source, [
    ...regions,
    ...unlisted.map(({ start, end }) => ({ start, end, count: 0 })),
  ]);

  // As in kani-cov, the line that only closes a function has no count.
  for (const definition of definitions) {
    const last = lines[definition.end[0] - 1];
    if (last?.text.trim() === '}' && !unlisted.includes(definition)) delete last.count;
  }

  const functions = [
    ...joined.map(({ name, regions }) => ({
      name,
      line: regions[0]?.start[0] ?? 1,
      count: entriesOf(regions),
    })),
    ...unlisted.map(({ name, start }) => ({ name, line: start[0], count: 0 })),
  ].sort((a, b) => a.line - b.line);
  return {
    functions,
    lines,
    totals: { functions: ratioOf(functions), lines: ratioOf(lines), regions: ratioOf(regions) },
  };
}

/** The functions of the source in which no listed region lies. */
export function unlistedAmong(
  definitions: readonly Definition[],
  listed: readonly FunctionCoverage[],
): Definition[] {
  const owners = new Set(
    listed.flatMap(({ regions }) => regions.map(({ start }) => innermostAt(definitions, start))),
  );
  return definitions.filter((each) => each.kind === 'fn' && !each.mayBeAbsent && !owners.has(each));
}

/** How often a function was entered: the count of its first reached region. */
function entriesOf(regions: readonly Region[]): number {
  return regions.find(({ count }) => count > 0)?.count ?? 0;
}

function ratioOf(items: readonly { count?: number }[]): Ratio {
  return {
    covered: items.filter(({ count }) => count).length,
    total: items.filter(({ count }) => count !== undefined).length,
  };
}
