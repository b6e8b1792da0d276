// Grades: outcomes as the pass rates count them. A known failure does not count as a pass.
import type { ExampleResult, ToolResult } from '../schema.js';

/**
 * Outcomes, split by whether the book or the props expect them. `improved` fails only because it does better than its
 * props predict. `unearned` is invalid code that the tool rejects for a different reason than rustc.
 */
export const GRADES = [
  'passed',
  'improved',
  'unearned',
  'known',
  'failed',
  'ignored-by-props',
  'ignored',
] as const;
export type Grade = (typeof GRADES)[number];
export type Tally = Record<Grade, number>;

/**
 * The `cause.key` of an example that fails only because it does better than its props predict. `judge` keys an
 * unexpected success by the kind of its expectation, so the two must be equal. Stored results hold this value.
 */
export const OUTDATED = 'known-failure';

export function hasOutdatedProps({ outcome, cause }: Pick<ToolResult, 'outcome' | 'cause'>): boolean {
  return outcome === 'failed' && cause?.kind === 'unexpected-success' && cause.key === OUTDATED;
}

/** Whether the example does what the book intends, even if its props still predict a failure. */
export function goesAsIntended(result: Pick<ToolResult, 'outcome' | 'cause' | 'known'>): boolean {
  return (result.outcome === 'passed' && !result.known) || hasOutdatedProps(result);
}

export function gradeOf(result: ToolResult): Grade {
  const { outcome, known, unearned } = result;
  if (unearned !== undefined) return 'unearned';
  if (hasOutdatedProps(result)) return 'improved';
  if (!known || outcome === 'failed') return outcome;
  return outcome === 'passed' ? 'known' : 'ignored-by-props';
}

export function isHandled(grade: Grade): boolean {
  return grade === 'passed' || grade === 'improved';
}

/** The tool ran the example and did not do what the book intends, whether or not props expect that. */
export function fallsShort(grade: Grade): boolean {
  return grade === 'failed' || grade === 'known';
}

export function tallyOf(grades: Iterable<Grade | undefined>): Tally {
  const tally = {
    passed: 0,
    improved: 0,
    unearned: 0,
    known: 0,
    failed: 0,
    'ignored-by-props': 0,
    ignored: 0,
  };
  for (const grade of grades) if (grade) tally[grade]++;
  return tally;
}

export function tallyUnder(tool: string, examples: readonly ExampleResult[]): Tally {
  return tallyOf(examples.map(({ results }) => results[tool] && gradeOf(results[tool])));
}

/** The denominator of a pass rate. Examples that props ignore still count, so props cannot raise the rate. */
export function countedIn(tally: Tally): number {
  return handledIn(tally) + tally.unearned + tally.known + tally.failed + tally['ignored-by-props'];
}

export function handledIn(tally: Tally): number {
  return tally.passed + tally.improved;
}

export function passRateOf(tally: Tally): number | undefined {
  return countedIn(tally) === 0 ? undefined : handledIn(tally) / countedIn(tally);
}

/** Formats a percentage. Rounding never gives 0% or 100%. */
export function formatRate(rate: number | undefined, decimals = 0): string {
  if (rate === undefined) return '–';
  if (rate === 0 || rate === 1) return `${rate * 100}%`;
  const step = 10 ** -decimals;
  return `${Math.min(Math.max(rate * 100, step), 100 - step).toFixed(decimals)}%`;
}
