// Rewrites the output of a compiler or a program to show the book's files and line numbers.
import { originOf, placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { plainLine, plainText } from '../wording/plain-text.js';
import { colors } from './colors.js';

type Books = Pick<Results, 'books'>;

// Every tool knows the source as `example.rs`. A path with a folder before that name is a different file.
const SOURCE_PLACE = /(?<![\w./-])(?:\.\/)?example\.rs:(\d+)(:\d+)?/g;

// The parts of a diagnostic as rustc prints it.
const HEADLINE = /^(error|warning)(\[\w+\])?: /;
const CHILD = /^(help|note)(?=: )/;
const POINTER = /^ +(-->|:::) (.*)$/;
const QUOTED = /^ *(\d+) ([|+~-])( .*)?$/;
const MARGIN = /^ +([|=])( .*)?$/;
const CLOSING = /^(error: aborting due to|For more information about|Some errors have detailed)/;

const MAX_LINE_LENGTH = 200;

/** One line of a diagnostic. `mark` is a symbol such as `|`, and `gutter` the line number to its left. */
interface Row {
  gutter?: string;
  mark?: string;
  text: string;
}

/** Replaces each `example.rs:LINE` with that line's place in the book. */
export function withBookPlaces(text: string, results: Books, example: ExampleResult): string {
  return text.replace(SOURCE_PLACE, (_, digits: string, column: string | undefined) => {
    const { file, line } = placeInBook(results, example, Number(digits));
    return `${plainLine(file)}:${line}${(originOf(example, Number(digits)) && column) ?? ''}`;
  });
}

export function programLines(output: string, results: Books, example: ExampleResult): string[] {
  return withBookPlaces(plainText(output), results, example)
    .split('\n')
    .filter((line) => !line.startsWith('note: run with `RUST_BACKTRACE=1`'))
    .map((line) => (/^thread .* panicked at /.test(line) ? colors.red(clip(line)) : clip(line)));
}

/** A compiler's output with the book's files and line numbers. Warnings are omitted if there are errors. */
export function compilerLines(output: string, results: Books, example: ExampleResult): string[] {
  const diagnostics: string[][] = [];
  for (const line of plainText(output).split('\n')) {
    if (CLOSING.test(line)) continue;
    if (HEADLINE.test(line) || diagnostics.length === 0) diagnostics.push([]);
    diagnostics.at(-1)?.push(line);
  }
  const hasErrors = diagnostics.some(([first]) => first?.startsWith('error'));
  const lines = diagnostics
    .filter(([first]) => !hasErrors || !first?.startsWith('warning'))
    .flatMap((diagnostic) => layOut(rowsOf(diagnostic, results, example)));
  return lines.slice(0, lines.findLastIndex((line) => line !== '') + 1);
}

function rowsOf(lines: string[], results: Books, example: ExampleResult): Row[] {
  const rows: Row[] = [];
  // The book's file that was named last. Undefined while the quoted lines are not from the generated source.
  let shown: string | undefined;
  let primary: { file?: string } | undefined;
  for (const line of lines) {
    const [, arrow, target = ''] = POINTER.exec(line) ?? [];
    const [, digits, sign, code = ''] = QUOTED.exec(line) ?? [];
    const [, margin, note = ''] = MARGIN.exec(line) ?? [];
    if (arrow) {
      const [match] = target.matchAll(SOURCE_PLACE);
      shown = match && placeInBook(results, example, Number(match[1])).file;
      primary ??= { file: shown };
      rows.push({ gutter: '', mark: arrow, text: ` ${withBookPlaces(target, results, example)}` });
    } else if (digits && shown !== undefined) {
      const place = originOf(example, Number(digits)) && placeInBook(results, example, Number(digits));
      if (place && place.file !== shown)
        rows.push({ gutter: '', mark: ':::', text: plainLine(` ${(shown = place.file)}:${place.line}`) });
      rows.push({ gutter: String(place?.line ?? ''), mark: ` ${sign}`, text: code });
    } else if (digits) {
      rows.push({ gutter: digits, mark: ` ${sign}`, text: code });
    } else if (margin) {
      rows.push({ mark: ` ${margin}`, text: withBookPlaces(note, results, example) });
    } else {
      // A suggestion names its file only if it differs from the error's.
      if (CHILD.test(line) && (shown === undefined || primary?.file === undefined)) shown = primary?.file;
      rows.push({ text: withBookPlaces(line, results, example) });
    }
  }
  return rows;
}

function layOut(rows: Row[]): string[] {
  const width = Math.max(1, ...rows.map(({ gutter = '' }) => gutter.length));
  const accent = rows[0]?.text.startsWith('warning') ? colors.yellow : colors.red;
  return rows.map(({ gutter, mark, text: whole }) => {
    const text = clip(whole);
    if (mark === undefined) {
      const [level] = HEADLINE.exec(text) ?? [];
      return level ? colors.bold(accent(level) + text.slice(level.length)) : text.replace(CHILD, colors.cyan);
    }
    const margin = colors.blue(`${(gutter ?? '').padStart(width)}${mark}`);
    if (mark === ' +') return margin + colors.green(text);
    if (mark === ' -') return margin + colors.red(text);
    if (gutter !== undefined || mark !== ' |' || text === '') return margin + text;
    return margin + (text.includes('^') ? accent(text) : colors.blue(text));
  });
}

export function diffLines(diff: string): string[] {
  const paint = (line: string): string =>
    line.startsWith('-') ? colors.red(line) : line.startsWith('+') ? colors.green(line) : line;
  return [colors.dim('- in the book, + printed'), ...plainText(diff).split('\n').map(clip).map(paint)];
}

function clip(line: string): string {
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}
