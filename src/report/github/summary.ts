import { blockersOf, causeMessageOf } from '../../results/rankings/blockers.js';
import { type RankedGap, rankedGapsOf } from '../../results/rankings/gap-members.js';
import { tallyUnder } from '../../results/judge/grade.js';
import { ratesOf } from '../../results/rates.js';
import { placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { webLinkOf } from '../html/shared/links.js';
import { autolink } from '../wording/bug-report.js';
import { caveatsOf } from '../wording/caveats.js';
import { renderChangesMarkdown } from './changes.js';
import { coverageLines } from '../wording/coverage.js';
import { evidenceOf } from '../wording/gaps.js';
import { harnessTotals } from '../wording/harnesses.js';
import { describeRate, RATE_LABELS, scopeAdvice } from '../wording/rates.js';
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

function toolBlocks(results: Results, entry: Results['tools'][number]): string[] {
  const { name: tool, version } = entry;
  const { examples, books } = results;
  const totalsRow = (label: string, selected: ExampleResult[]): Cells => {
    const tally = tallyUnder(tool, selected);
    const ignored = tally.ignored + tally['ignored-by-props'];
    const rates = ratesOf(entry, selected);
    const shown = [rates?.valid, rates?.invalid].map((rate) => (rate ? describeRate(rate) : '–'));
    return [
      label,
      ...shown,
      tally.passed + tally.unearned,
      tally.known,
      tally.failed + tally.improved,
      ignored,
    ];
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
  const { gaps, bookFaults } = rankedGapsOf(results, tool);
  const gapRows = gaps.map((gap) => gapRow(results, gap));
  const faultRows = bookFaults?.examples.map((example) => [placeCell(results, example)]) ?? [];
  return [
    `### ${cell(tool)}: ${cell(version)}`,
    table(
      ['Book', RATE_LABELS.valid, RATE_LABELS.invalid, 'Passed', 'Known to fail', 'Failed', 'Ignored'],
      totals,
    ),
    ...(entry.unrated ? [`No rates: ${cell(scopeAdvice(tool))}`] : []),
    ...[harnessTotals(results, tool), coverageLines(examples, tool)[0]].flatMap((line) =>
      line ? cell(line) : [],
    ),
    ...folded('What to fix next', ['Gap', 'Examples', 'Evidence', 'Smallest example'], gapRows, RANKED, true),
    ...folded('Faults of the book, which fail even under rustc', ['Where'], faultRows, LISTED),
    ...folded('Failures', ['Where', 'Stage', 'Cause'], failureRows(results, tool), LISTED),
    ...folded('Blockers', ['Cause', 'Examples'], blockers, RANKED),
  ];
}

function failureRows(results: Results, tool: string): Cells[] {
  return results.examples.flatMap((example) => {
    const result = example.results[tool];
    if (result?.outcome !== 'failed') return [];
    return [
      [
        placeCell(results, example, result.cause?.line),
        result.stages.at(-1)?.stage ?? '',
        cell(causeMessageOf(result)),
      ],
    ];
  });
}

function gapRow(results: Results, gap: RankedGap): Cells {
  return [
    cell(gap.name) + (webLinkOf(gap.issue) ? ` ${autolink(gap.issue ?? '')}` : ''),
    gap.examples.length,
    evidenceOf(gap),
    gap.smallest ? placeCell(results, gap.smallest) : '',
  ];
}

function placeCell(results: Results, example: ExampleResult, sourceLine?: number): string {
  const { file, line } = placeInBook(results, example, sourceLine);
  return cell(`${file}:${line}`);
}

function folded(
  title: string,
  header: string[],
  rows: Cells[],
  limit: number,
  isOpen = rows.length <= RANKED,
): string[] {
  if (rows.length === 0) return [];
  return [
    `<details${isOpen ? ' open' : ''}><summary>${title} (${rows.length})</summary>`,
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
