// The coloured bar that shows a tally of outcomes.
import { countedIn, type Grade, handledIn, type Tally } from '../../../results/judge/grade.js';

export const GRADE_LABELS: Record<Grade, string> = {
  passed: 'passed',
  improved: 'better than props expect',
  unearned: 'rejected for another reason',
  known: 'known to fail',
  failed: 'failed',
  'ignored-by-props': 'ignored by props',
  ignored: 'ignored',
};

/** A bar of the examples that count towards the rates. */
export interface Meter {
  fraction: string;
  label: string;
  /** The worst grade among the segments, or `ignored` if there are none. */
  tone: Grade;
  segments: { grade: Grade; count: number }[];
}

const SEGMENTS = ['passed', 'improved', 'ignored-by-props', 'unearned', 'known', 'failed'] as const;

export function meterOf(tally: Tally): Meter {
  const segments = SEGMENTS.filter((grade) => tally[grade] > 0).map((grade) => ({
    grade,
    count: tally[grade],
  }));
  return {
    fraction:
      segments.length > 0 ? `${formatCount(handledIn(tally))}/${formatCount(countedIn(tally))}` : 'none run',
    label: segments.map(({ grade, count }) => `${count} ${GRADE_LABELS[grade]}`).join(', ') || 'none run',
    tone: segments.at(-1)?.grade ?? 'ignored',
    segments,
  };
}

/** Adds thousands separators. Loading `Intl` would cost more than all the calls together. */
export function formatCount(count: number): string {
  return count < 1000 ? String(count) : String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatCountOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
