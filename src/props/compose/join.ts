// Joins preludes and earlier blocks with the block that builds on them.
import type { CodeLine } from '../../book/book.js';
import { MACRO_KEY, MAIN_KEY, type Piece, piecesOf } from './pieces.js';

/** A line of an example's source. */
export interface SourceLine extends CodeLine {
  /** It comes from a prelude or an earlier block. A `statement` there runs before the example's own code. */
  borrowed?: 'item' | 'statement';
}

/** The code of all these blocks, the example's own last. What a block defines again replaces the earlier one. */
export function joinBlocks(blocks: readonly (readonly CodeLine[])[]): SourceLine[] {
  const own = blocks.at(-1) ?? [];
  const cut = blocks.length > 1 ? blocks.map(piecesOf) : [undefined];
  // A block may leave open what the next one closes. Its items cannot be told apart then.
  if (!cut.every((pieces) => pieces !== undefined))
    return blocks.flatMap((code) =>
      code.map((line) => (code === own ? line : { ...line, borrowed: 'item' })),
    );

  const pieces = cut.reduce(continueWith);
  const heads = pieces.filter(({ role }) => role === 'head');
  const body = pieces.filter(({ role }) => role !== 'head' && role !== 'result');
  const ordered = [...heads, ...body, ...pieces.filter(({ role }) => role === 'result').slice(-1)];
  const last = ordered.findLast(({ role }) => role !== 'item');
  const endsTheCode = (piece: Piece): boolean =>
    piece === last && (piece.code === own || piece.role === 'result');
  return runsOf(ordered, own).flatMap((run) => [
    ...linesOf(run, own),
    ...(run.isOpen && run.role !== 'result' && !endsTheCode(run.last) ? [{ text: ';' }] : []),
  ]);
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

type Run = Piece & { last: Piece };

/** Pieces that still adjoin become one again, so that their lines stay whole. */
function runsOf(pieces: Piece[], own: readonly CodeLine[]): Run[] {
  const runs: Run[] = [];
  for (const piece of pieces) {
    const run = runs.at(-1);
    const adjoins = run?.code === piece.code && run.end === piece.start && !run.isOpen;
    const isAlike = piece.code === own || (run?.role === 'statement') === (piece.role === 'statement');
    if (run && adjoins && isAlike) Object.assign(run, { ...piece, start: run.start, last: piece });
    else runs.push({ ...piece, last: piece });
  }
  return runs;
}

/** A part of a line keeps its column. */
function linesOf({ code, start, end, role }: Piece, own: readonly CodeLine[]): SourceLine[] {
  const borrowed = code === own ? undefined : role === 'statement' ? role : 'item';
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
