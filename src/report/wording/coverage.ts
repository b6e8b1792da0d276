import { formatRatio, MEASURES } from '../../coverage/totals.js';
import { coverageOf } from '../../results/rankings/coverage.js';
import type { ExampleResult } from '../../results/schema.js';
import { countOf } from '../../support/collections.js';
import { plainLine } from './plain-text.js';

/** The totals, then each example that ran but has no recording, up to `limit`. Nothing without `--coverage`. */
export function coverageLines(examples: readonly ExampleResult[], tool: string, limit = Infinity): string[] {
  const coverage = coverageOf(examples, tool);
  if (!coverage) return [];
  const figures = MEASURES.map((measure) => `${measure} ${formatRatio(coverage[measure], '%')}`);
  const unrecorded = examples.flatMap(({ id, results }) => {
    const own = results[tool]?.coverage;
    return own?.recordings.length === 0 ? [plainLine(`  not recorded: ${id}: ${own.note}`)] : [];
  });
  return [
    `Coverage of ${countOf(coverage.recorded, 'example')}: ${figures.join(', ')}`,
    ...unrecorded.slice(0, limit),
    ...(unrecorded.length > limit ? [`  and ${unrecorded.length - limit} more, in bookrunner.txt`] : []),
  ];
}
