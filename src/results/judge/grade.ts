// Outcomes as pass rates count them, where a known failure is no pass.
import type { ExampleResult, ToolResult } from '../schema.js';

/**
 * An outcome, with what props excuse kept apart from what the book intends. `improved` fails only by doing better
 * than its props say, and `unearned` is invalid code that the tool rejects for another reason than rustc's.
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

/** The key of the cause of an example that fails only by doing better than its props say. */
export const OUTDATED = 'known-failure';

export function hasOutdatedProps({ outcome, cause }: Pick<ToolResult, 'outcome' | 'cause'>): boolean {
  return outcome === 'failed' && cause?.kind === 'unexpected-success' && cause.key === OUTDATED;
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

/** How many examples the book means to run. Props cannot shrink this, so they cannot raise a pass rate. */
export function countedIn(tally: Tally): number {
  return handledIn(tally) + tally.unearned + tally.known + tally.failed + tally['ignored-by-props'];
}

export function handledIn(tally: Tally): number {
  return tally.passed + tally.improved;
}

export function passRateOf(tally: Tally): number | undefined {
  return countedIn(tally) === 0 ? undefined : handledIn(tally) / countedIn(tally);
}

/** A percentage that is never rounded to all or nothing. */
export function formatRate(rate: number | undefined, decimals = 0): string {
  if (rate === undefined) return '–';
  if (rate === 0 || rate === 1) return `${rate * 100}%`;
  const step = 10 ** -decimals;
  return `${Math.min(Math.max(rate * 100, step), 100 - step).toFixed(decimals)}%`;
}
