// Renders a gap as Markdown, to paste into the tool's issue tracker.
import { causeMessageOf } from '../../results/rankings/blockers.js';
import { type RankedGap, rankedGapsOf } from '../../results/rankings/gap-members.js';
import type { ExampleResult, Results, ToolResult } from '../../results/schema.js';
import { countOf } from '../../support/collections.js';
import { quoteWord } from '../../support/shell-words.js';
import { codeSpan } from '../github/markdown.js';
import { webLinkOf } from '../html/shared/links.js';
import { sourceFileOf } from '../names.js';
import { plainText } from './plain-text.js';

const FILE = 'example.rs';
const OUTPUT_LINES = 30;
const LISTED_EXAMPLES = 20;

/** `bug-reports.md`: every gap of every tool. */
export function renderBugReports(results: Results): string {
  const reports = results.tools.flatMap((tool) =>
    rankedGapsOf(results, tool.name).gaps.map((gap) => bugReportOf(results, tool, gap)),
  );
  return reports.join('\n') || 'These results have no gap.\n';
}

export function bugReportOf(results: Results, tool: Results['tools'][number], gap: RankedGap): string {
  const example = gap.smallest ?? gap.examples[0];
  const result = example?.results[tool.name];
  if (!example || !result) return '';
  const last = result.stages.at(-1);
  const command = last?.command && withOwnFile(last.command, results, example);
  const output =
    (result.reduced === undefined ? last?.output : result.reducedOutput)?.trimEnd().split('\n') ?? [];
  const versions = [
    `${tool.name}: ${tool.version}`,
    ...(tool.reference ? [`compared with: ${tool.reference}`] : []),
    ...(example.edition ? [`edition: ${example.edition}`] : []),
    ...(results.bookrunnerVersion ? [`bookrunner: ${results.bookrunnerVersion}`] : []),
  ];
  const unlisted = gap.examples.length - LISTED_EXAMPLES;
  return `${[
    `## ${tool.name}: ${codeSpan(gap.name.replace(/^`(.*)`$/, '$1'))}`,
    `Save this as \`${FILE}\`:`,
    fenced('rust', result.reduced ?? example.source ?? ''),
    ...(command ? ['Run:', fenced('sh', command)] : []),
    `Expected: ${expectedOf(result)}.`,
    `Found at ${last?.stage ?? 'check'}: ${codeSpan(causeMessageOf(result))}`,
    ...(output.join('') ? [fenced('text', output.slice(0, OUTPUT_LINES).join('\n'))] : []),
    'Versions:',
    fenced('text', versions.join('\n')),
    `This holds back ${countOf(gap.examples.length, 'example')}:`,
    [
      ...gap.examples.slice(0, LISTED_EXAMPLES).map(exampleItem),
      ...(unlisted > 0 ? [`- and ${unlisted} more`] : []),
    ].join('\n'),
    ...(webLinkOf(gap.issue) ? [`Tracked at ${autolink(gap.issue ?? '')}`] : []),
  ].join('\n\n')}\n`;
}

function expectedOf({ goal, stages, cause }: ToolResult): string {
  const { stage = 'check', expected } = stages.at(-1) ?? {};
  const isMissed = cause?.kind === 'unexpected-success' || cause?.kind === 'missing-error-code';
  if (goal?.validity === 'invalid' || (isMissed && expected === 'failure' && stage !== 'verify'))
    return 'the code is rejected, with the error of rustc';
  if (stage === 'verify') return 'the program ends as it does under rustc';
  return `the code gets through ${stage}`;
}

function withOwnFile(command: string, { out = 'reports' }: Results, { id }: ExampleResult): string {
  const path = `${out}/${sourceFileOf(id)}`;
  return command.replaceAll(quoteWord(path), FILE).replaceAll(path, FILE);
}

function exampleItem({ id, url }: ExampleResult): string {
  return `- ${codeSpan(id)}${webLinkOf(url) ? ` ${autolink(url ?? '')}` : ''}`;
}

export function autolink(url: string): string {
  return `<${plainText(url).replace(/[\s<>|`]/g, encodeURIComponent)}>`;
}

/** A code block whose fence is longer than any run of backticks in the text. */
function fenced(language: string, text: string): string {
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}${language}\n${plainText(text).trimEnd()}\n${fence}`;
}
