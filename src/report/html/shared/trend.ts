import type { Trend } from '../../../results/history/schema.js';

/** How often the outcome changed in the recent runs. */
export function changesIn({ recent }: Trend): number {
  return recent.filter((passed, index) => index > 0 && passed !== recent[index - 1]).length;
}

/** One change is a fix or a regression. */
export function flips(trend: Trend | undefined): boolean {
  return trend !== undefined && changesIn(trend) > 1;
}
