// Joins preludes and earlier blocks with the block that builds on them.
import type { CodeLine } from '../../book/book.js';
import { MACRO_KEY, MAIN_KEY, type Piece, piecesOf } from './pieces.js';

export interface SourceLine extends CodeLine {
  /**
   * The line comes from a prelude or an earlier block. A `statement` runs before the example's own code, and a `main`
   * decides whether any of that runs.
   */
  borrowed?: 'item' | 'statement' | 'main';
}

/** Printed to stderr before and after the borrowed statements, to show whether a panic came from them. */
export const BORROWED_MARKS = {
  start: 'bookrunner: the earlier code begins',
  end: "bookrunner: the block's own code begins",
};

/**
 * Joins the blocks, of which the example's own is last. A later definition replaces an earlier one of the same
 * name.
 */
export function joinBlocks(blocks: readonly (readonly CodeLine[])[], printsMarks = false): SourceLine[] {
  const own = blocks.at(-1) ?? [];
  const cut = blocks.length > 1 ? blocks.map(piecesOf) : [undefined];
  // A block may open a delimiter that the next one closes. Items cannot be found then, so the blocks are concatenated.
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

/** A macro call beside a `main` can expand only to items. */
function borrowingOf({ role, isMain }: Piece, hasMain: boolean): SourceLine['borrowed'] {
  if (isMain) return 'main';
  return role === 'statement' || (role === 'macro-call' && !hasMain) ? 'statement' : 'item';
}

function continueWith(earlier: Piece[], later: Piece[]): Piece[] {
  const keys = new Set(later.flatMap((piece) => piece.keys));
  // Top-level statements form an implicit `main`, so statements and an explicit `main` replace each other.
  const hasMain = keys.has(MAIN_KEY);
  if (later.some(({ role }) => role !== 'item' && role !== 'head')) keys.add(MAIN_KEY);
  const moved = new Set<Piece>();
  const kept = earlier.flatMap((piece) => {
    if (hasMain && (piece.role === 'statement' || piece.role === 'result')) return [];
    const key = piece.keys.find((key) => keys.has(key));
    if (key === undefined) return [piece];
    // A macro is visible only below its definition, so the new definition moves up to where the old one stood.
    const macro = key.startsWith(`${MACRO_KEY} `) ? later.find(({ keys }) => keys.includes(key)) : undefined;
    if (macro) moved.add(macro);
    return macro ?? [];
  });
  return [...kept, ...later.filter((piece) => !moved.has(piece))];
}

type Run = Piece & Pick<SourceLine, 'borrowed'> & { last: Piece };

/** Merges adjacent pieces, so that a line is not split between them. */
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

/** The lines of a run. A partial line is padded to keep its column. */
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
