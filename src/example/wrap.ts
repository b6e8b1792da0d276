import type { CodeLine } from '../book/book.js';
import { isLibraryOfHarnesses } from '../rust/harnesses/use.js';
import type { Statement } from '../rust/statements.js';
import { follows, tokenize } from '../rust/tokens.js';
import { textOf } from './example.js';
import { layoutOf, type Range } from './layout.js';

export interface Wrapped {
  lines: CodeLine[];
  /** The code has a `main`, but was wrapped because of a statement beside it, so that `main` never runs. */
  mainIsBuried: boolean;
}

/** Turns an example's code into a crate, as rustdoc does. */
export function wrap(code: CodeLine[], isTestHarness: boolean): Wrapped {
  const text = textOf(code);
  const tokens = tokenize(text);
  // A wrapper could close a stray delimiter and make broken code compile.
  if (!tokens.wellFormed || hasPreamble(code)) return { lines: code, mainIsBuried: false };

  const { innerAttributes, statements, lifted, danglingFrom } = layoutOf(tokens);
  if (danglingFrom !== undefined) code = commentOut(code, danglingFrom);
  const allowUnused = { text: '#![allow(unused)]' };
  const definesMain = statements.some(isMain);
  const hasMain = definesMain && statements.every((statement) => statement.kind !== 'other');
  const isNoStd = innerAttributes.some(({ start, end }) => text.slice(start, end).includes('![no_std]'));
  const kept = lifted.map(([, end], index): Range => [end, lifted[index + 1]?.[0] ?? Infinity]);
  const isCrate = ({ keyword }: Statement): boolean => keyword === 'extern crate';
  if (hasMain || isNoStd || isTestHarness) {
    const isInOrder = statements.findLastIndex(isCrate) < statements.filter(isCrate).length;
    const lines = isInOrder ? code : [...linesIn(code, lifted), ...linesIn(code, kept)];
    return { lines: [allowUnused, ...lines], mainIsBuried: false };
  }
  if (isLibraryOfHarnesses(text, statements)) {
    return { lines: [allowUnused, ...code, { text: 'fn main() {}' }], mainIsBuried: false };
  }

  const last = statements.findLast((statement) => !isCrate(statement));
  const [opening, closing] = text.slice(0, last?.end ?? 0).endsWith('(())')
    ? [
        'fn main() { fn _inner() -> core::result::Result<(), impl core::fmt::Debug> {',
        '} _inner().unwrap() }',
      ]
    : ['fn main() {', '}'];
  return {
    lines: [
      allowUnused,
      ...linesIn(code, lifted),
      { text: opening },
      ...linesIn(code, kept),
      { text: closing },
    ],
    mainIsBuried: definesMain,
  };
}

/** Comments out the code from this offset on. Unlike deleting it, that keeps it visible in reports. */
function commentOut(code: CodeLine[], from: number): CodeLine[] {
  let lineStart = 0;
  return code.map((line) => {
    const column = Math.max(from - lineStart, 0);
    lineStart += line.text.length + 1;
    if (column >= line.text.length) return line;
    return { ...line, text: `${line.text.slice(0, column)}// ${line.text.slice(column)}` };
  });
}

/**
 * Whether the code starts with a shebang or frontmatter. Neither parses inside a function, so rustdoc does not wrap
 * it.
 */
export function hasPreamble(code: readonly CodeLine[]): boolean {
  const first = code.find((line) => line.text.trim() !== '')?.text ?? '';
  return /^(#!\s*(?!\/[/*])[^\s[]|-{3,}\s*[\w.-]*$)/.test(first.trimEnd());
}

/** rustdoc also accepts `fn main(…)` at the top level of a macro call's input. */
export function isMain({ kind, keyword, name, tokens }: Statement): boolean {
  if (kind !== 'macro-call') return keyword === 'fn' && name === 'main';
  const input = tokens.find((token) => token.kind === 'group')?.children ?? [];
  return input.some((_, index) => follows(input, index, 'fn', 'main', '('));
}

/** The parts of the lines within these ascending ranges of their text. A blank part of a line is dropped. */
function linesIn(code: CodeLine[], ranges: Range[]): CodeLine[] {
  const parts: CodeLine[] = [];
  let index = 0;
  let lineStart = 0;
  for (const [start, end] of ranges) {
    for (let line = code[index]; line && lineStart <= end; line = code[++index]) {
      const lineEnd = lineStart + line.text.length;
      const text = line.text.slice(Math.max(start - lineStart, 0), end - lineStart);
      const isWhole = start <= lineStart && lineEnd <= end && start < end;
      if (isWhole) parts.push(line);
      else if (text.trim() !== '') parts.push({ ...line, text });
      if (lineEnd >= end) break;
      lineStart = lineEnd + 1;
    }
  }
  return parts;
}
