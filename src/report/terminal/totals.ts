import { STAGES } from '../../model/stage.js';
import { totalsOf } from '../../results/rankings/totals.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { countOf, groupBy } from '../../support/collections.js';
import { coverageLines } from '../wording/coverage.js';
import { plainLine } from '../wording/plain-text.js';
import { rateRows } from '../wording/rates.js';
import { colors } from './colors.js';
import { harnessCounts } from './harnesses.js';
import { describePlace, someOf } from './places.js';

const LISTED_UNRECORDED = 10;
const LISTED_REASONS = 5;

/** One tool's table of counts. */
export function totalLines(results: Results, tool: Results['tools'][number]): string[] {
  const { examples, books } = results;
  const own = examples.flatMap(({ results }) => results[tool.name] ?? []);
  const failedStages = own.flatMap(({ outcome, stages }) =>
    outcome === 'failed' ? [stages.at(-1)?.stage] : [],
  );
  const byStage = STAGES.filter(
    (stage) => (tool.stages?.includes(stage) ?? true) || failedStages.includes(stage),
  ).map((stage) => `${stage} ${failedStages.filter((failed) => failed === stage).length}`);
  const unjudged = groupBy(
    own.filter(({ known, reason }) => !known && reason),
    ({ reason }) => reason,
  );
  const reasons = [...unjudged].sort(([, a], [, b]) => b.length - a.length);
  const unlisted = reasons.slice(LISTED_REASONS).flatMap(([, group]) => group).length;
  const unchecked = examples
    .filter(({ results }) => results[tool.name]?.outputUnchecked)
    .map((example) => describePlace(results, example));
  const harnesses = harnessCounts(results, tool.name);
  const rows = [
    ...books.map(({ name, source }) => [
      plainLine(`${name} (${source})`),
      describeCounts(
        examples.filter((example) => example.book === name),
        tool.name,
      ),
    ]),
    ...(harnesses === undefined ? [] : [['Harnesses', harnesses]]),
    ...(failedStages.length > 0 ? [['Failures by stage', byStage.join(', ')]] : []),
    ...reasons
      .slice(0, LISTED_REASONS)
      .map(([reason, group]) => ['Not judged', plainLine(`${group.length}, as ${reason}`)]),
    ...(unlisted > 0 ? [['Not judged', `${unlisted} more, for reasons that the report gives`]] : []),
    ...(unchecked.length > 0
      ? [['Output not checked', `${unchecked.length}, as the program was not run: ${someOf(unchecked, 3)}`]]
      : []),
    ['Total', describeCounts(examples, tool.name)],
    ...rateRows(results, tool),
  ];
  const width = Math.max(...rows.map(([label = '']) => label.length));
  return [
    colors.bold(plainLine(`${tool.name}: ${tool.version}`)),
    ...rows.map(([label = '', value]) => `  ${label.padEnd(width)}  ${value}`),
    ...coverageLines(examples, tool.name, LISTED_UNRECORDED).map((line) => `  ${line}`),
  ];
}

function describeCounts(examples: readonly ExampleResult[], tool: string): string {
  const { passed, known, failed, ignored } = totalsOf(examples, tool);
  return [
    passed > known ? colors.green(`${passed - known} passed`) : '0 passed',
    ...(known > 0 ? [countOf(known, 'known failure')] : []),
    failed > 0 ? colors.red(`${failed} failed`) : '0 failed',
    `${ignored} ignored`,
  ].join(', ');
}
