import type { CoverageTotals, Ratio } from '../model/coverage.js';

export const MEASURES = ['functions', 'lines', 'regions'] as const;

export function sumTotals(all: readonly CoverageTotals[]): CoverageTotals {
  const sum = (measure: keyof CoverageTotals): Ratio => ({
    covered: all.reduce((covered, totals) => covered + totals[measure].covered, 0),
    total: all.reduce((total, totals) => total + totals[measure].total, 0),
  });
  return { functions: sum('functions'), lines: sum('lines'), regions: sum('regions') };
}

/** The percentage to two decimals. Rounding never gives 0 or 100. Undefined if there is nothing to cover. */
export function percentOf({ covered, total }: Ratio): number | undefined {
  if (total === 0) return undefined;
  const percent = Math.round((covered / total) * 10_000) / 100;
  return covered === 0 || covered === total ? percent : Math.min(Math.max(percent, 0.01), 99.99);
}

/** `3/4 (75.00)` or `0/0 (N/A)`, as kani-cov writes them. */
export function formatRatio(ratio: Ratio, unit = ''): string {
  const percent = percentOf(ratio);
  return `${ratio.covered}/${ratio.total} (${percent === undefined ? 'N/A' : percent.toFixed(2) + unit})`;
}
