// The features and blockers of `bookrunner.txt`. They have no ✔️ or ❌, which scripts take for the outline.
import { blockersOf } from '../../results/rankings/blockers.js';
import { featureResultsOf } from '../../results/rankings/features.js';
import { countedIn, formatRate, passRateOf } from '../../results/judge/grade.js';
import type { ExampleResult } from '../../results/schema.js';

export function blockerLines(examples: readonly ExampleResult[], tool: string): string[] {
  const lines = blockersOf(examples, tool).map(({ name, examples, known, stages }) => {
    const notes = [...stages, ...(known > 0 ? [`${known} known`] : [])];
    return `${String(examples.length).padStart(6)}  ${name} (${notes.join(', ')})`;
  });
  return lines.length > 0 ? ['', 'Blockers, by the examples that each blocks:', ...lines] : [];
}

export function featureLines(examples: readonly ExampleResult[], tool: string): string[] {
  const lines = featureResultsOf(examples, [tool]).map(({ name, worst: { tally } }) => {
    const fraction = `${tally.passed}/${countedIn(tally)}`;
    return `${formatRate(passRateOf(tally)).padStart(6)}  ${fraction.padStart(9)}  ${name}`;
  });
  return lines.length > 0 ? ['', 'Features, by the examples that pass as the book intends:', ...lines] : [];
}
