// Joins preludes and earlier blocks with the block that builds on them.
import type { CodeLine } from '../../book/book.js';
import { MACRO_KEY, MAIN_KEY, type Piece, piecesOf } from './pieces.js';

/** A line of an example's source. */
export interface SourceLine extends CodeLine {
  /**
   * The line comes from a prelude or an earlier block. A `statement` runs before the example's own code, and a `main`
   * decides whether any of that runs.
   */
  borrowed?: 'item' | 'statement' | 'main';
}

/** What a program prints to stderr around its borrowed statements, to show whether a panic came from them. */
export const BORROWED_MARKS = {
  start: 'bookrunner: the earlier code begins',
  end: "bookrunner: the block's own code begins",
};

/** The code of all these blocks, the example's own last. What a block defines again replaces the earlier one. */
export function joinBlocks(blocks: readonly (readonly CodeLine[])[], printsMarks = false): SourceLine[] {
  const own = blocks.at(-1) ?? [];
  const cut = blocks.length > 1 ? blocks.map(piecesOf) : [undefined];
  // A block may leave open what the next one closes. Its items cannot be told apart then.
  if (!cut.every((pieces) => pieces !== undefined))
    return blocks.flatMap((code) =>
      code.map((line) => (code === own ? line : { ...line, borrowed: 'main' })),
    );

  const pieces = cut.reduce(continueWith);
  const heads = pieces.filter(({ role }) => role === 'head');
  const body = pieces.filter(({ role }) => role !== 'head' && role !== 'result');
  const ordered = [...heads, ...body, ...pieces.filter(({ role }) => role === 'result').slice(-1)];
  const last = ordered.findLast(({ role }) => role !== 'item');
  const endsTheCode = (piece: Piece): boolean =>
    piece === last && (piece.code === own || piece.role === 'result');
  const hasMain = pieces.some(({ isMain }) => isMain);
  const runs = runsOf(ordered, (piece) => (piece.code === own ? undefined : borrowingOf(piece, hasMain)));
  const marked = printsMarks ? runs.filter(({ borrowed }) => borrowed === 'statement') : [];
  const print = (mark: string): SourceLine => ({ text: `::std::eprintln!("${mark}");` });
  return runs.flatMap((run) => [
    ...(run === marked[0] ? [print(BORROWED_MARKS.start)] : []),
    ...linesOf(run),
    ...(run.isOpen && run.role !== 'result' && !endsTheCode(run.last) ? [{ text: ';' }] : []),
    ...(run === marked.at(-1) ? [print(BORROWED_MARKS.end)] : []),
  ]);
}

/** A macro call beside a `main` can only make items. */
function borrowingOf({ role, isMain }: Piece, hasMain: boolean): SourceLine['borrowed'] {
  if (isMain) return 'main';
  return role === 'statement' || (role === 'macro-call' && !hasMain) ? 'statement' : 'item';
}

function continueWith(earlier: Piece[], later: Piece[]): Piece[] {
  const keys = new Set(later.flatMap((piece) => piece.keys));
  // Statements are the body of a `main`, so the two replace each other.
  const hasMain = keys.has(MAIN_KEY);
  if (later.some(({ role }) => role !== 'item' && role !== 'head')) keys.add(MAIN_KEY);
  const moved = new Set<Piece>();
  const kept = earlier.flatMap((piece) => {
    if (hasMain && (piece.role === 'statement' || piece.role === 'result')) return [];
    const key = piece.keys.find((key) => keys.has(key));
    if (key === undefined) return [piece];
    // A macro is known only below its definition, so the new one takes the place of the old.
    const macro = key.startsWith(`${MACRO_KEY} `) ? later.find(({ keys }) => keys.includes(key)) : undefined;
    if (macro) moved.add(macro);
    return macro ?? [];
  });
  return [...kept, ...later.filter((piece) => !moved.has(piece))];
}

type Run = Piece & Pick<SourceLine, 'borrowed'> & { last: Piece };

/** Pieces that still adjoin become one again, so that their lines stay whole. */
function runsOf(pieces: Piece[], borrowing: (piece: Piece) => Run['borrowed']): Run[] {
  const runs: Run[] = [];
  for (const piece of pieces) {
    const [run, borrowed] = [runs.at(-1), borrowing(piece)];
    const adjoins = run?.code === piece.code && run.end === piece.start && !run.isOpen;
    if (adjoins && run.borrowed === borrowed) Object.assign(run, { ...piece, start: run.start, last: piece });
    else runs.push({ ...piece, borrowed, last: piece });
  }
  return runs;
}

/** A part of a line keeps its column. */
function linesOf({ code, start, end, borrowed }: Run): SourceLine[] {
  const lines: SourceLine[] = [];
  let lineStart = 0;
  for (const line of code) {
    if (lineStart > end) break;
    const from = Math.max(start - lineStart, 0);
    const text = line.text.slice(from, end - lineStart);
    const isWhole = start <= lineStart && lineStart + line.text.length <= end;
    if (isWhole || text.trim() !== '') lines.push({ ...line, text: ' '.repeat(from) + text, borrowed });
    lineStart += line.text.length + 1;
  }
  return lines;
}
