import { gradeOf } from '../../results/judge/grade.js';
import { causeMessageOf } from '../../results/rankings/blockers.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { plainLine } from '../wording/plain-text.js';
import { colors } from './colors.js';
import { describePlace } from './places.js';

const LISTED = 8;

/** For `--watch`: the verdict of each example that is new or edited, or whose grade changed since the last run. */
export function editedLines(before: Results, after: Results): string[] {
  const known = new Set(before.examples.map(stateOf));
  const lines = after.examples
    .filter((example) => !known.has(stateOf(example)))
    .flatMap((example) => verdictLines(after, example));
  if (lines.length === 0) return [];
  const more = lines.length > LISTED ? [`and ${lines.length - LISTED} more`] : [];
  return [
    colors.bold('Since the last run'),
    ...[...lines.slice(0, LISTED), ...more].map((line) => `  ${line}`),
    '',
  ];
}

/** An example's verdict, one line for each tool. */
export function verdictLines(results: Pick<Results, 'books' | 'tools'>, example: ExampleResult): string[] {
  return Object.entries(example.results).map(([tool, result]) => {
    const grade = gradeOf(result);
    const place = describePlace(results, example) + (results.tools.length > 1 ? plainLine(` (${tool})`) : '');
    if (result.outcome === 'failed')
      return `${colors.red('FAILED')}  ${place}  ${plainLine(causeMessageOf(result))}`;
    if (grade === 'passed' || grade === 'unearned') return `${colors.green('passed')}  ${place}`;
    return `${grade === 'known' ? 'known failure' : 'ignored'}  ${place}`;
  });
}

/** Omits the example's line number, which any edit above it changes. */
function stateOf({ book, file, tags, source, results }: ExampleResult): string {
  const verdicts = Object.values(results).map((result) => `${gradeOf(result)} ${result.cause?.diff ?? ''}`);
  return [book, file, tags, source, ...verdicts].join('\0');
}
