import type { Trend } from '../../../results/history/schema.js';

/** How often the outcome changed in the recent runs. */
export function changesIn({ recent }: Trend): number {
  return recent.filter((passed, index) => index > 0 && passed !== recent[index - 1]).length;
}

/** Whether the outcome changed more than once. A single change is just a fix or a regression. */
export function flips(trend: Trend | undefined): boolean {
  return trend !== undefined && changesIn(trend) > 1;
}
