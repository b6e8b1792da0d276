// Finds the code blocks in the library's doc comments. The rendered pages lack an example's tags, and these have them.
import { type DocLine, docTextsOf, HOLE } from '../../rust/doc-text.js';
import { unhide } from '../hidden-lines.js';
import { findBlocks } from '../markdown/blocks.js';

export interface Fence {
  /** The page of its source file, relative to the docs' folder. */
  file: string;
  line: number;
  lastLine: number;
  itemLine: number;
  /** The text after the fence. There are several where `cfg_attr` chooses one. */
  infos: string[];
  /** A text may contain `HOLE` where a macro fills something in. */
  lines: { text: string; line: number; hidden?: boolean }[];
  gates: string[];
}

export const FENCE = '```';

export function fencesIn(source: string, file: string): Fence[] {
  return docTextsOf(source).flatMap(({ lines: written, itemLine, gates }) => {
    if (!written.some(({ text }) => text.includes(FENCE) || text.startsWith('    '))) return [];
    const { lines, otherInfos } = withOneOpening(written);
    const lineOf = (index: number): number => lines[index]?.line ?? itemLine;
    const { blocks } = findBlocks(lines.map(({ text }) => `${text}\n`).join(''));
    return blocks.map(({ info, start, codeStart, end, code }) => ({
      file,
      line: lineOf(start),
      lastLine: lineOf(end - 1),
      itemLine,
      infos: [info, ...(otherInfos.get(start) ?? [])],
      lines: code.map((text, index) => ({ line: lineOf(codeStart + index), ...unhide({ text }) })),
      gates,
    }));
  });
}

/** Collapses consecutive `cfg_attr` fences, which are alternative openings of one block. */
function withOneOpening(written: DocLine[]): { lines: DocLine[]; otherInfos: Map<number, string[]> } {
  const isChoice = (line?: DocLine): boolean => line?.isConditional === true && line.text.startsWith(FENCE);
  const lines: DocLine[] = [];
  const otherInfos = new Map<number, string[]>();
  for (const line of written) {
    const last = lines.length - 1;
    if (isChoice(line) && isChoice(lines[last]))
      otherInfos.set(last, [...(otherInfos.get(last) ?? []), line.text.slice(FENCE.length)]);
    else lines.push(line);
  }
  return { lines, otherInfos };
}

// A block that is mostly holes would match unrelated examples.
const LEAST_WRITTEN_SHARE = 0.25;

/** Finds the fences that could have produced an example's code. */
export class FenceIndex {
  private readonly whole = new Map<string, Fence[]>();
  private readonly templates: { fence: Fence; pieces: string[]; written: number }[] = [];

  add(fence: Fence): void {
    const text = essenceOf(fence.lines.map((line) => line.text));
    const pieces = text.split(HOLE);
    if (pieces.length > 1) this.templates.push({ fence, pieces, written: pieces.join('').length });
    else this.whole.set(text, [...(this.whole.get(text) ?? []), fence]);
  }

  /** The closest fit comes first. */
  find(code: readonly string[]): Fence[] {
    const text = essenceOf(code);
    const templates = this.templates
      .filter(({ pieces, written }) => written >= text.length * LEAST_WRITTEN_SHARE && fits(text, pieces))
      .sort((a, b) => b.written - a.written);
    return [...(this.whole.get(text) ?? []), ...templates.map(({ fence }) => fence)];
  }
}

/** The example as its author wrote it, with any holes filled in from the rendered code. */
export function filledLines(
  { lines }: Fence,
  code: readonly string[],
): { text: string; line?: number; hidden?: boolean }[] {
  if (!lines.some(({ text }) => text.includes(HOLE))) return lines;
  let next = 0;
  return code.map((text) => {
    const squeezed = squeeze(text);
    const isMaker = (line: Fence['lines'][number]): boolean => fits(squeezed, squeeze(line.text).split(HOLE));
    // A blank line may match only the next line, or it would skip ahead to any later blank one.
    const index = lines.slice(next, squeezed === '' ? next + 1 : undefined).findIndex(isMaker);
    if (index < 0) return { text };
    next += index + 1;
    return { ...lines[next - 1], text };
  });
}

/** Normalises code for comparing: rustdoc changes whitespace, reorders crate attributes and drops trailing comments. */
function essenceOf(lines: readonly string[]): string {
  const code = lines.map((line) => squeeze(line.split('//', 1).join()));
  const isAttribute = (line: string): boolean => line.startsWith('#![') && line.endsWith(']');
  return [...code.filter(isAttribute).sort(), ...code.filter((line) => !isAttribute(line))].join('');
}

function squeeze(text: string): string {
  return text.replace(/\s+/g, '');
}

/** Whether the text is these pieces with anything between them. */
function fits(text: string, pieces: readonly string[]): boolean {
  const [first = '', last = ''] = [pieces[0], pieces.at(-1)];
  if (pieces.length === 1) return text === first;
  if (!text.startsWith(first) || !text.endsWith(last)) return false;
  let position = first.length;
  for (const piece of pieces.slice(1, -1)) {
    const found = text.indexOf(piece, position);
    if (found < 0) return false;
    position = found + piece.length;
  }
  return position <= text.length - last.length;
}
