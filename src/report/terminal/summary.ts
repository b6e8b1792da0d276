import type { Problem } from '../../model/problem.js';
import { STAGES } from '../../model/stage.js';
import { causeMessageOf } from '../../results/rankings/blockers.js';
import { placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results, ToolResult } from '../../results/schema.js';
import { totalsOf } from '../../results/rankings/totals.js';
import { countOf, groupBy } from '../../support/collections.js';
import { changeLines, changesHeadline } from '../wording/changes.js';
import { colors } from './colors.js';
import { coverageLines } from '../wording/coverage.js';
import { disagreementLines } from '../wording/disagreements.js';
import { harnessSummary } from './harnesses.js';
import { plainLine, plainText } from '../wording/plain-text.js';

// Past this many failures the terminal gives each only its cause; the HTML report has the rest.
const DETAILED_FAILURES = 10;
const LISTED_CHANGES = 20;
const LISTED_DISAGREEMENTS = 20;
const OUTPUT_LINES = 16;

/** What the terminal shows after a run: problems, failures, then totals. */
export function renderSummary(results: Results): string {
  const failures = results.examples.flatMap((example) =>
    Object.entries(example.results)
      .filter(([, result]) => result.outcome === 'failed')
      .map(([tool, result]) => ({ example, tool, result })),
  );
  const isDetailed = failures.length <= DETAILED_FAILURES;
  const blocks = [
    results.changes ? changeLines(results.changes, LISTED_CHANGES) : [],
    results.problems.map(renderProblem),
    ...failures.map((failure) => [
      ...failureLines(results, failure),
      ...(isDetailed ? detailLines(failure.result) : []),
    ]),
    ...harnessSummary(results),
    disagreementLines(results, LISTED_DISAGREEMENTS),
    results.tools.flatMap((tool) => totalLines(results, tool)),
    results.changes ? [colors.bold(`Since the baseline: ${changesHeadline(results.changes)}`)] : [],
    results.partial
      ? [colors.yellow('Interrupted: these results are partial. Run again to go on from here.')]
      : [],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}

export function renderProblem({ severity, file, line, message }: Problem): string {
  const label = severity === 'error' ? colors.red('error') : colors.yellow('warning');
  return `${plainLine(`${file}:${line ?? 1}`)}: ${label}: ${plainLine(message)}`;
}

function failureLines(
  results: Results,
  { example, tool, result }: { example: ExampleResult; tool: string; result: ToolResult },
): string[] {
  const fence = placeInBook(results, example);
  const exact = placeInBook(results, example, result.cause?.line);
  const context = [
    tool,
    example.edition && `edition ${example.edition}`,
    example.tags === '' && 'the block has no tag',
  ];
  const at = result.cause?.line === undefined ? '' : ` (at ${exact.file}:${exact.line})`;
  return [
    `${colors.red(colors.bold('FAILED'))} ${colors.bold(plainLine(`${fence.file}:${fence.line}`))}  ${plainLine(example.id)}`,
    plainLine(`  ${result.stages.at(-1)?.stage}: ${causeMessageOf(result)}${at}`),
    ...(result.cause?.hint ? [plainLine(`  hint: ${result.cause.hint}`)] : []),
    colors.dim(plainLine(`  ${context.filter(Boolean).join(', ')}`)),
  ];
}

function detailLines({ stages }: ToolResult): string[] {
  const { output = '', command, stage } = stages.at(-1) ?? {};
  const lines = output.trim() === '' ? [] : plainText(output.trim()).split('\n');
  // A compiler says the most first, a program last.
  const shown = stage === 'verify' ? lines.slice(-OUTPUT_LINES) : lines.slice(0, OUTPUT_LINES);
  return [
    ...shown.map((line) => `  ${colors.dim('│')} ${line.slice(0, 200)}`),
    ...(command ? [colors.dim(`  $ ${plainLine(command)}`)] : []),
  ];
}

function totalLines({ examples, books }: Results, tool: Results['tools'][number]): string[] {
  const describe = (selected: ExampleResult[]): string => {
    const { passed, known, failed, ignored } = totalsOf(selected, tool.name);
    const passes =
      colors.green(`${passed} passed`) + (known > 0 ? ` (${countOf(known, 'known failure')})` : '');
    return `${passes}, ${failed > 0 ? colors.red(`${failed} failed`) : '0 failed'}, ${ignored} ignored`;
  };
  const failedStages = examples.flatMap(({ results }) => {
    const result = results[tool.name];
    return result?.outcome === 'failed' ? [result.stages.at(-1)?.stage] : [];
  });
  const byStage = STAGES.map(
    (stage) => `${stage} ${failedStages.filter((failed) => failed === stage).length}`,
  );
  const unjudged = groupBy(
    examples
      .flatMap(({ results }) => results[tool.name] ?? [])
      .filter(({ known, reason }) => !known && reason),
    ({ reason }) => reason,
  );
  const rows = [
    ...books.map(({ name, source }) => [
      plainLine(`${name} (${source})`),
      describe(examples.filter((example) => example.book === name)),
    ]),
    ...(failedStages.length > 0 ? [['Failures by stage', byStage.join(', ')]] : []),
    ...[...unjudged].map(([reason, group]) => ['Not judged', plainLine(`${group.length}, as ${reason}`)]),
    ['Total', describe(examples)],
  ];
  const width = Math.max(...rows.map(([label = '']) => label.length));
  return [
    colors.bold(plainLine(`${tool.name}: ${tool.version}`)),
    ...rows.map(([label = '', value]) => `  ${label.padEnd(width)}  ${value}`),
    ...coverageLines(examples, tool.name, DETAILED_FAILURES).map((line) => `  ${line}`),
  ];
}
