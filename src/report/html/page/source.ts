import { gradeOf } from '../../../results/judge/grade.js';
import { originOf } from '../../../results/locate.js';
import type { ExampleResult, ToolResult } from '../../../results/schema.js';
import { groupBy } from '../../../support/collections.js';
import type { Detail, Range } from '../shared/data.js';
import { sourceLinkOf } from '../shared/links.js';
import { highlight, type Piece } from './highlight.js';

/** In order of priority. */
const TONES = ['failed', 'known', 'passed', 'warning'] as const;

interface Note {
  line: number | undefined;
  message: string;
  tone: (typeof TONES)[number];
  tool: string;
}

/** The template data of `source.hbs`. */
export function sourceView({ example, unreached }: Detail, source: string, path: string): object {
  const notes = Object.entries(example.results).flatMap(([tool, result]) => notesOf(tool, result));
  const notesAt = groupBy(notes, ({ line }) => line);
  const hidden = new Set(example.hiddenLines);
  let file = example.file;

  const lines = highlight(source.replace(/\n$/, '')).map((pieces, index) => {
    const at = index + 1;
    const origin = originOf(example, at);
    const from = origin && origin.file !== file && origin.file;
    file = origin?.file ?? file;
    const own = notesAt.get(at) ?? [];
    const ranges = Object.entries(unreached).map(([tool, lines]) => ({ tool, ranges: lines[index] ?? [] }));
    return {
      at,
      origin: origin?.line,
      from,
      kind: hidden.has(at) ? 'hidden-line' : origin || example.origins.length === 0 ? '' : 'added-line',
      tone: TONES.find((tone) => own.some((note) => note.tone === tone)),
      pieces: markUnreached(pieces, ranges),
      notes: [...groupBy(own, ({ message, tone }) => tone + message).values()].map((same) => ({
        ...same[0],
        place: file !== example.file && placeOf(example, at),
        tools: [...new Set(same.map(({ tool }) => tool))].join(', '),
      })),
    };
  });
  return {
    path,
    href: sourceLinkOf(example.id),
    lines,
    legend: [
      'The numbers are those of the book’s file.',
      hidden.size > 0 && 'The book hides the dimmed lines.',
      lines.some(({ kind }) => kind === 'added-line') && 'Lines in italics were added to make a program.',
    ].filter(Boolean),
    hasUnreached: Object.values(unreached).some((lines) => lines.some((ranges) => ranges.length > 0)),
  };
}

/** `file:line` in the book, for a line of the generated source. */
export function placeOf(example: ExampleResult, sourceLine = 0): string {
  const { file, line } = originOf(example, sourceLine) ?? example;
  return `${file}:${line}`;
}

/** Diagnostics, panics and failed checks. An error that the book intends gets the colour of a pass. */
function notesOf(tool: string, result: ToolResult): Note[] {
  const grade = gradeOf(result);
  const tone = grade === 'failed' || grade === 'known' ? grade : 'passed';
  return result.stages.flatMap(({ diagnostics = [], cause }) => {
    const notes = diagnostics.map(({ level, code, message, line }): Note => ({
      tool,
      line,
      message: `${level}${code ? `[${code}]` : ''}: ${message}`,
      tone: level === 'error' ? tone : 'warning',
    }));
    const isNoted = notes.some((note) => note.tone === tone && note.line === cause?.line);
    return cause && !isNoted ? [...notes, { tool, line: cause.line, message: cause.message, tone }] : notes;
  });
}

/** Cuts the pieces of a line wherever a range begins or ends, and names the tools that did not reach each part. */
function markUnreached(pieces: Piece[], byTool: { tool: string; ranges: Range[] }[]): object[] {
  const cuts = byTool.flatMap(({ ranges }) => ranges.flat()).sort((a, b) => a - b);
  let end = 0;
  return pieces.flatMap(({ text, syntax }) => {
    const start = end;
    end += text.length;
    const starts = [start, ...new Set(cuts.filter((cut) => start < cut && cut < end))];
    return starts.map((from, index) => ({
      syntax,
      text: text.slice(from - start, (starts[index + 1] ?? end) - start),
      unreached: byTool
        .filter(({ ranges }) => ranges.some((range) => range[0] <= from && from < range[1]))
        .map(({ tool }) => tool)
        .join(', '),
    }));
  });
}
