import { coverLines, type LineCoverage } from '../../coverage/lines.js';
import { sumTotals } from '../../coverage/totals.js';
import type { Coverage, CoverageTotals } from '../../model/coverage.js';
import type { ExampleResult } from '../schema.js';

interface CoverageRollup extends CoverageTotals {
  /** The number of examples that the totals cover. */
  recorded: number;
  /** The number of examples that ran, but whose coverage could not be recorded. */
  unrecorded: number;
}

/** Sums the coverage of the examples. Undefined if none of them ran with `--coverage`. */
export function coverageOf(examples: readonly ExampleResult[], tool: string): CoverageRollup | undefined {
  const all = examples.flatMap(({ results }) => results[tool]?.coverage ?? []);
  if (all.length === 0) return undefined;
  const recorded = all.filter(({ recordings }) => recordings.length > 0).length;
  return { ...sumTotals(all.map(({ totals }) => totals)), recorded, unrecorded: all.length - recorded };
}

/** Each line of an example's generated source, with what none of the recordings reached. */
export function coveredLinesOf(source: string, { recordings }: Coverage): LineCoverage[] {
  return coverLines(
    source,
    recordings.flatMap(({ functions }) => functions.flatMap(({ regions }) => regions)),
  );
}
