// Maps the lines of a preprocessor's output back to the lines of its input.
import { groupBy } from '../../../support/collections.js';
import { findBlocks, type MarkdownBlock } from '../blocks.js';
import { type ExpandedLine, textOfLines } from '../includes.js';
import { alignLines } from './align.js';

/**
 * The lines of `text`, each with the origin that it had in `before`. A new line gets the origin of the text that it
 * replaced. The first line of a new or changed block is marked with the preprocessor.
 */
export function traceLines(before: ExpandedLine[], text: string, preprocessor: string): ExpandedLine[] {
  if (text === textOfLines(before)) return before;
  const after = text.split('\n');
  const sources = new Map<number, number>();
  const made = new Set<number>();
  for (const [block, source] of pairBlocks(findBlocks(textOfLines(before)).blocks, findBlocks(text).blocks)) {
    const isSame = source !== undefined && keyOf(source) === keyOf(block);
    if (!isSame) made.add(block.start);
    if (!source) continue;
    sources.set(block.start, source.start);
    if (!isSame) continue;
    for (const index of block.code.keys()) sources.set(block.codeStart + index, source.codeStart + index);
    sources.set(block.end - 1, source.end - 1);
  }
  const texts = before.map((line) => line.text);
  const { kept, rewritten } = alignLines(texts, after);
  pairLines(texts, after, sources, kept);

  let next = 0;
  return after.map((text, index) => {
    const source = sources.get(index);
    const line = before[source ?? rewritten.get(index) ?? Math.min(next, before.length - 1)] as ExpandedLine;
    if (source !== undefined) next = source + 1;
    const place = source === undefined ? { origin: line.origin, chapterLine: line.chapterLine } : line;
    return { ...place, text, ...(made.has(index) && { preprocessor }) };
  });
}

function keyOf({ info, code }: MarkdownBlock): string {
  return JSON.stringify([info, code]);
}

/** Pairs each block of `after` with an equal block of `before`, or else with the one at the same index. */
function pairBlocks(
  before: MarkdownBlock[],
  after: MarkdownBlock[],
): [MarkdownBlock, MarkdownBlock | undefined][] {
  const equals = groupBy(before.toReversed(), keyOf);
  const partners = after.map((block) => equals.get(keyOf(block))?.pop());
  const taken = new Set(partners);
  const inPlaceOf = (index: number): MarkdownBlock | undefined =>
    before.length === after.length && !taken.has(before[index]) ? before[index] : undefined;
  return after.map((block, index) => [block, partners[index] ?? inPlaceOf(index)]);
}

/**
 * Adds pairs of equal lines to `sources`: first lines that are unique on both sides, then those that the alignment
 * `kept`, then the neighbours of paired lines.
 */
function pairLines(
  before: string[],
  after: string[],
  sources: Map<number, number>,
  kept: Map<number, number>,
): void {
  const taken = new Set(sources.values());
  const pair = (index: number, source: number): void => {
    if (sources.has(index) || taken.has(source) || after[index] === undefined) return;
    if (after[index] !== before[source]) return;
    sources.set(index, source);
    taken.add(source);
  };
  const inBefore = groupBy(before.keys(), (index) => before[index]);
  for (const [text, indexes] of groupBy(after.keys(), (index) => after[index])) {
    const candidates = text ? (inBefore.get(text) ?? []) : [];
    if (indexes.length === 1 && candidates.length === 1) pair(indexes[0] ?? 0, candidates[0] ?? 0);
  }
  for (const [index, source] of kept) pair(index, source);
  const spread = (index: number, step: number): void => {
    const source = sources.get(index);
    if (source !== undefined) pair(index + step, source + step);
  };
  pair(0, 0);
  for (let index = 0; index < after.length; index++) spread(index, 1);
  for (let index = after.length - 1; index > 0; index--) spread(index, -1);
}
