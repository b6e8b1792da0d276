// The rankings in `bookrunner.txt`. They avoid ✔️ and ❌, by which scripts recognise the outline.
import { blockersOf } from '../../results/rankings/blockers.js';
import { featureResultsOf } from '../../results/rankings/features.js';
import { rankedGapsOf } from '../../results/rankings/gap-members.js';
import { countedIn, handledIn } from '../../results/judge/grade.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { evidenceOf, sampleMessageOf } from '../wording/gaps.js';

const INDENT = ' '.repeat(10);

export const RANKING_HEADING = 'What to fix next, by the examples that each gap holds back:';

export function gapLines(results: Results, tool: string): string[] {
  const { gaps, bookFaults } = rankedGapsOf(results, tool);
  const lines = gaps.flatMap((gap) => {
    const message = sampleMessageOf(gap);
    return [
      `${column(gap.examples.length)}  ${gap.name}${gap.known > 0 ? ` (${gap.known} known)` : ''}`,
      `${INDENT}evidence: ${evidenceOf(gap)}`,
      ...(message ? [`${INDENT}message: ${message}`] : []),
      ...(gap.issue ? [`${INDENT}issue: ${gap.issue}`] : []),
      ...(gap.since ? [`${INDENT}open since: ${gap.since}`] : []),
      ...(gap.reproducer
        ?.trimEnd()
        .split('\n')
        .map((line) => `${INDENT}| ${line}`) ?? []),
      ...(gap.smallest ? [`${INDENT}smallest: ${gap.smallest.id}`] : []),
    ];
  });
  return [
    ...section(RANKING_HEADING, lines),
    ...section(
      'Faults of the book, which fail even under rustc:',
      bookFaults?.examples.map(({ id }) => `  ${id}`) ?? [],
    ),
  ];
}

export function blockerLines(examples: readonly ExampleResult[], tool: string): string[] {
  const lines = blockersOf(examples, tool).map(({ name, examples, known, stages }) => {
    const notes = [...stages, ...(known > 0 ? [`${known} known`] : [])];
    return `${column(examples.length)}  ${name} (${notes.join(', ')})`;
  });
  return section('Blockers, by the examples that each blocks:', lines);
}

export function featureLines(results: Results, tool: string): string[] {
  const row = (because: string | number, beside: string | number, passed: string, name: string): string =>
    `${column(because, 8)}${column(beside, 8)}${column(passed, 11)}  ${name}`;
  const lines = featureResultsOf(results, [tool]).map(({ name, worst: { because, beside, tally } }) =>
    row(because, beside, `${handledIn(tally)}/${countedIn(tally)}`, name),
  );
  return section(
    'Features, by the examples that fail because of each, and not just beside it:',
    lines.length > 0 ? [row('because', 'beside', 'passed', 'feature'), ...lines] : [],
  );
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', heading, ...lines] : [];
}

function column(value: string | number, width = 6): string {
  return String(value).padStart(width);
}
