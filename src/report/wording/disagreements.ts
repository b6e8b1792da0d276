import { disagreementsOf, type Standing } from '../../results/compare/disagreements.js';
import type { Results } from '../../results/schema.js';
import { countOf } from '../../support/collections.js';
import { plainLine } from './plain-text.js';

/** The examples on which the tools differ, as lines of plain text. Nothing for a single tool. */
export function disagreementLines(results: Results, limit = Infinity): string[] {
  if (results.tools.length < 2) return [];
  const differences = disagreementsOf(results);
  if (differences.length === 0) return ['The tools differ on no example.'];
  const left = differences.length - limit;
  return [
    `The tools differ on ${countOf(differences.length, 'example')}:`,
    ...differences
      .slice(0, limit)
      .flatMap(({ example, standings }) => [
        `  ${example.id}`,
        ...standings.map((each) => `    ${describe(each)}`),
      ]),
    ...(left > 0 ? [`  and ${left} more, which bookrunner.txt lists`] : []),
  ].map(plainLine);
}

function describe({ tool, kind, stage, cause, known }: Standing): string {
  const byProps = known ? ' (as its props say)' : '';
  return kind === 'failed'
    ? `${tool}: failed at ${stage}${byProps}: ${cause?.message}`
    : `${tool}: ${kind}${byProps}`;
}
