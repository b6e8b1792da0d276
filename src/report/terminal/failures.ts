import { type Failure, failuresIn } from '../../results/compare/failures.js';
import { blockerNameOf, causeMessageOf } from '../../results/rankings/blockers.js';
import type { ExampleResult, Results, ToolResult } from '../../results/schema.js';
import { countOf, groupBy } from '../../support/collections.js';
import { harnessLines } from '../wording/harnesses.js';
import { plainLine } from '../wording/plain-text.js';
import { colors } from './colors.js';
import { compilerLines, diffLines, programLines, withBookPlaces } from './excerpt.js';
import { describePlace } from './places.js';

// With up to `FEW_FAILURES` failures, all are shown in full. With more, only `FULL_AMONG_MANY` are.
const FEW_FAILURES = 5;
const FULL_AMONG_MANY = 3;
// Up to this many failures of a tool are listed by name. More are grouped by cause.
const NAMED_FAILURES = 20;
const OUTPUT_LINES = 20;
const CAUSE_WIDTH = 56;

/** Blocks of lines: the first failures in full, and if there are more, a list of them or of their causes. */
export function failureBlocks(results: Results): string[][] {
  const failures = failuresIn(results);
  if (failures.length <= FEW_FAILURES) return failures.map((failure) => failureLines(results, failure));
  const shown = new Set([...byCause(failures).flatMap(([first]) => first ?? []), ...failures]);
  return [
    ...[...shown].slice(0, FULL_AMONG_MANY).map((failure) => failureLines(results, failure)),
    ...[...groupBy(failures, ({ tool }) => tool)].map(([tool, own]) =>
      (own.length <= NAMED_FAILURES ? nameLines : causeLines)(results, tool, own),
    ),
    [colors.dim('To see one in full, add `--filter FILE:LINE`. The report has them all.')],
  ];
}

function byCause(failures: Failure[]): Failure[][] {
  return [...groupBy(failures, ({ example, result }) => blockerNameOf(example, result)).values()];
}

function failureLines(results: Results, { example, tool, result }: Failure): string[] {
  const { cause, stages, harnesses = [] } = result;
  // A missing tag is worth a mention only in Markdown, where such a block is often not meant as Rust.
  const isDocComment = results.books.some(
    ({ name, source }) => name === example.book && source === 'doc-comments',
  );
  const context = [
    tool,
    example.edition && `edition ${example.edition}`,
    example.preprocessor && `made by the preprocessor ${example.preprocessor}`,
    example.tags === '' && !isDocComment && 'the block has no tag',
    result.despiteIgnore && 'the book ignores it',
  ];
  const at = cause?.line === undefined ? '' : ` (at ${describePlace(results, example, cause.line)})`;
  const { stage, command } = stages.at(-1) ?? {};
  const body = [
    plainLine(`${stage}: ${withBookPlaces(causeMessageOf(result), results, example)}${at}`),
    ...outputLines(results, example, result).map((line) => `${colors.dim('│')} ${line}`.trimEnd()),
    ...harnesses.flatMap((harness) => harnessLines(results, example, harness)),
    ...(cause?.hint ? [`${colors.cyan('hint')}: ${plainLine(cause.hint)}`] : []),
    colors.dim(plainLine(context.filter(Boolean).join(', '))),
    ...(command ? [colors.dim(`$ ${plainLine(command)}`)] : []),
  ];
  return [
    `${colors.bold(`${colors.red('FAILED')} ${describePlace(results, example)}`)}  ${plainLine(example.id)}`,
    ...body.map((line) => `  ${line}`),
  ];
}

function outputLines(results: Results, example: ExampleResult, { stages, cause }: ToolResult): string[] {
  const { stage, output = '' } = stages.at(-1) ?? {};
  const text = output.replace(/^\n+/, '').trimEnd();
  if (text === '' && cause?.diff === undefined) return [];
  const isProgram = stage === 'verify' && cause?.diff === undefined;
  const lines =
    cause?.diff === undefined
      ? (isProgram ? programLines : compilerLines)(text, results, example)
      : diffLines(cause.diff);
  if (lines.length <= OUTPUT_LINES + 1) return lines;
  const gap = (shown: number): string => colors.dim(`… ${lines.length - shown} more lines are in the report`);
  // A program's output keeps its end. A compiler's keeps its start, and is cut between two diagnostics.
  if (isProgram) return [gap(OUTPUT_LINES), ...lines.slice(-OUTPUT_LINES)];
  const boundary = lines.lastIndexOf('', OUTPUT_LINES);
  const shown = boundary > 0 ? boundary : OUTPUT_LINES;
  return [...lines.slice(0, shown), gap(shown)];
}

function nameLines(results: Results, tool: string, failures: Failure[]): string[] {
  const places = failures.map(({ example }) => describePlace(results, example));
  const width = Math.max(...places.map(({ length }) => length));
  return [
    colors.bold(plainLine(`${countOf(failures.length, 'failure')} under ${tool}`)),
    ...failures.map(({ example, result }, index) => {
      const cause = colors.dim(shorten(plainLine(causeMessageOf(result))));
      return `  ${places[index]?.padEnd(width)}  ${plainLine(example.id)}  ${cause}`;
    }),
  ];
}

function causeLines(results: Results, tool: string, failures: Failure[]): string[] {
  const causes = byCause(failures)
    .sort((a, b) => b.length - a.length)
    .flatMap(([first, ...others]) => {
      if (!first) return [];
      const message = shorten(plainLine(causeMessageOf(first.result)));
      return { count: String(others.length + 1), message, place: describePlace(results, first.example) };
    });
  const messageWidth = Math.max(...causes.map(({ message }) => message.length));
  const countWidth = causes[0]?.count.length ?? 0;
  const heading = `${countOf(failures.length, 'failure')} under ${tool} by cause, with the first of each`;
  return [
    colors.bold(plainLine(heading)),
    ...causes.map(
      ({ count, message, place }) =>
        `  ${colors.red(count.padStart(countWidth))}  ${message.padEnd(messageWidth)}  ${colors.dim(place)}`,
    ),
  ];
}

function shorten(text: string): string {
  return text.length > CAUSE_WIDTH ? `${text.slice(0, CAUSE_WIDTH - 1)}…` : text;
}
