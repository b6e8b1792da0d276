import { blockersOf, causeMessageOf } from '../../results/rankings/blockers.js';
import { featureResultsOf, isLacking } from '../../results/rankings/features.js';
import { countedIn, formatRate, passRateOf, type Tally, tallyUnder } from '../../results/judge/grade.js';
import { placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { isGate } from '../../rust/features/catalog.js';
import { caveatsOf } from '../wording/caveats.js';
import { renderChangesMarkdown } from './changes.js';
import { coverageLines } from '../wording/coverage.js';
import { harnessTotals } from '../wording/harnesses.js';
import { codeSpan, tableRow } from './markdown.js';

// GitHub drops a summary of more than 1 MiB. These limits keep it far below that.
const RANKED = 10;
const LISTED = 50;
const MAX_CELL = 200;

type Cells = (string | number)[];

/** The step summary, in Markdown. */
export function renderStepSummary(results: Results): string {
  const problems = results.problems.map(({ severity, file, line = 1, message }) => [
    severity,
    cell(`${file}:${line}`),
    cell(message),
  ]);
  const blocks = [
    ...(results.changes ? [renderChangesMarkdown(results.changes).trimEnd()] : []),
    '## bookrunner',
    ...caveatsOf(results).map((caveat) => `> ${caveat}`),
    ...results.tools.flatMap((tool) => toolBlocks(results, tool)),
    ...folded('Problems', ['Severity', 'Where', 'Message'], problems, LISTED),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function toolBlocks(results: Results, { name: tool, version }: Results['tools'][number]): string[] {
  const { examples, books } = results;
  const totalsRow = (label: string, selected: ExampleResult[]): Cells => {
    const tally = tallyUnder(tool, selected);
    const ignored = tally.ignored + tally['ignored-by-props'];
    return [label, formatRate(passRateOf(tally), 1), tally.passed, tally.known, tally.failed, ignored];
  };
  const totals = [
    ...books.map(({ name }) =>
      totalsRow(
        cell(name),
        examples.filter(({ book }) => book === name),
      ),
    ),
    ...(books.length > 1 ? [totalsRow('**Total**', examples)] : []),
  ];
  const blockers = blockersOf(examples, tool).map(({ name, examples }) => [cell(name), examples.length]);
  const features = featureResultsOf(examples, [tool])
    .filter((feature) => isLacking(feature) && !isGate(feature.name))
    .map(({ name, worst }) => [cell(name), rateOf(worst.tally)]);
  return [
    `### ${cell(tool)}: ${cell(version)}`,
    table(['Book', 'Pass rate', 'Passed', 'Known to fail', 'Failed', 'Ignored'], totals),
    ...[harnessTotals(results, tool), coverageLines(examples, tool)[0]].flatMap((line) =>
      line ? cell(line) : [],
    ),
    ...folded('Failures', ['Where', 'Stage', 'Cause'], failureRows(results, tool), LISTED),
    ...folded('Blockers', ['Cause', 'Examples'], blockers, RANKED),
    ...folded('Features that fall short', ['Feature', 'Pass rate'], features, RANKED),
  ];
}

function failureRows(results: Results, tool: string): Cells[] {
  return results.examples.flatMap((example) => {
    const result = example.results[tool];
    if (result?.outcome !== 'failed') return [];
    const { file, line } = placeInBook(results, example, result.cause?.line);
    return [[cell(`${file}:${line}`), result.stages.at(-1)?.stage ?? '', cell(causeMessageOf(result))]];
  });
}

function rateOf(tally: Tally): string {
  return `${formatRate(passRateOf(tally))} (${tally.passed}/${countedIn(tally)})`;
}

function folded(title: string, header: string[], rows: Cells[], limit: number): string[] {
  if (rows.length === 0) return [];
  return [
    `<details${rows.length <= RANKED ? ' open' : ''}><summary>${title} (${rows.length})</summary>`,
    table(header, rows.slice(0, limit)),
    ...(rows.length > limit ? [`And ${rows.length - limit} more, in the HTML report.`] : []),
    '</details>',
  ];
}

function table(header: string[], rows: Cells[]): string {
  return [header, header.map(() => '---'), ...rows].map(tableRow).join('\n');
}

function cell(text: string): string {
  return codeSpan(text.length > MAX_CELL ? `${text.slice(0, MAX_CELL)}…` : text);
}
