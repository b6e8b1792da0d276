import type { HarnessResult } from '../../model/harness.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { colors } from './colors.js';
import { harnessTotals, listHarnesses } from '../wording/harnesses.js';

// In a run of more examples, the terminal shows only the harnesses of failures, and those with a warning.
const SHOWN_IN_FULL = 50;

/** A block of lines for each tool that ran harnesses. */
export function harnessSummary(results: Results): string[][] {
  return results.tools.map(({ name }) => {
    const totals = harnessTotals(results, name);
    if (totals === undefined) return [];
    const isFew = results.examples.length <= SHOWN_IN_FULL;
    const isShown = ({ warnings = [] }: HarnessResult, example: ExampleResult): boolean =>
      isFew || warnings.length > 0 || example.results[name]?.outcome === 'failed';
    const note = isFew ? '' : ' (bookrunner.txt lists them all)';
    return [colors.bold(totals) + note, ...listHarnesses(results, name, isShown)];
  });
}
