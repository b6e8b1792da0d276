import type { FunctionCoverage, Position, Region } from '../model/coverage.js';
import { groupBy } from '../support/collections.js';

export type Span = Pick<Region, 'start' | 'end'>;

export function comparePositions(a: Position, b: Position): number {
  return a[0] - b[0] || a[1] - b[1];
}

/** In source order, and an outer span before those inside it. */
export function compareSpans(a: Span, b: Span): number {
  return comparePositions(a.start, b.start) || comparePositions(b.end, a.end);
}

export function contains({ start, end }: Span, position: Position): boolean {
  return comparePositions(start, position) <= 0 && comparePositions(position, end) < 0;
}

export function keyOfSpan({ start, end }: Span): string {
  return `${start.join(':')}-${end.join(':')}`;
}

/** One region for each span, with the sum of its counts, in source order. */
export function sumRegions(regions: readonly Region[]): Region[] {
  const sums = new Map<string, Region>();
  for (const { start, end, count } of regions) {
    const key = keyOfSpan({ start, end });
    sums.set(key, { start, end, count: count + (sums.get(key)?.count ?? 0) });
  }
  return [...sums.values()].sort(compareSpans);
}

/**
 * Merges the functions that start with the same region: instances of a generic function, expansions of a macro, or
 * recordings of several harnesses. The result is in source order.
 */
export function joinInstances(functions: readonly FunctionCoverage[]): FunctionCoverage[] {
  const placed = functions.flatMap(({ name, regions }) => {
    const [first] = regions.toSorted(compareSpans);
    return first ? [{ name, regions, first }] : [];
  });
  placed.sort((a, b) => compareSpans(a.first, b.first));
  return [...groupBy(placed, ({ first }) => keyOfSpan(first)).values()].map((instances) => ({
    name: instances[0]?.name ?? '',
    regions: sumRegions(instances.flatMap(({ regions }) => regions)),
  }));
}
