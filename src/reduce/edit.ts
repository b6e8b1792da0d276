import { siblingLists, type Token, tokenize } from '../rust/tokens.js';

/** A source, tokenized once for all the candidates of a pass. */
export interface Program {
  source: string;
  trees: Token[];
  /** Every list of sibling tokens, the outermost first. */
  lists: Token[][];
  /** The span of the line that the tool blames. Absent once the reduction no longer has to keep that line. */
  blamed?: Span;
  /** The tool is a parser, so a candidate need only parse. */
  isSyntaxOnly: boolean;
}

export interface Span {
  start: number;
  end: number;
}

/** Builds a smaller program. Candidates are lazy, since most are never tried. */
export type Candidate = () => string;

/** Lists candidates, the most promising first. */
export type Pass = (program: Program) => Candidate[];

export function programOf(source: string, isSyntaxOnly: boolean, blamedLine?: number): Program {
  const { trees } = tokenize(source);
  const lines = source.split('\n', blamedLine ?? 0);
  const end = lines.join('\n').length;
  const blamed = blamedLine === undefined ? undefined : { start: end - (lines.at(-1)?.length ?? 0), end };
  return { source, trees, lists: siblingLists(trees), blamed, isSyntaxOnly };
}

export function spanOf(tokens: readonly Span[]): Span {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

export function overlaps(one: Span, other: Span | undefined): boolean {
  return other !== undefined && one.start < other.end && other.start < one.end;
}

/** Replaces spans that do not overlap. The lines after them keep their numbers, and no two tokens merge. */
export function replace(source: string, edits: readonly (Span & { text?: string })[]): string {
  let result = '';
  let position = 0;
  const append = (text: string): void => {
    const wouldMerge = /[\w"']{2}|[-+*/%^!&|<>=.:]{2}/.test(result.slice(-1) + text.charAt(0));
    result += wouldMerge ? ` ${text}` : text;
  };
  for (const { start, end, text = '' } of edits.toSorted((a, b) => a.start - b.start)) {
    append(source.slice(position, start));
    append(text);
    const lostLines = source.slice(start, end).split('\n').length - text.split('\n').length;
    result += '\n'.repeat(Math.max(lostLines, 0));
    position = end;
  }
  append(source.slice(position));
  return result;
}
