// Passes that remove whole statements, items, fields and arguments. Line numbers stay the same, so that the line which
// the tool blames can be tracked.
import { flatten } from '../rust/construct.js';
import { follows, type Token } from '../rust/tokens.js';
import { type Candidate, overlaps, type Program, replace, type Span, spanOf } from './edit.js';

// A block that is followed by one of these tokens does not end its statement.
const CONTINUATIONS = new Set([';', ',', '.', '?', '=', '=>', 'else', 'as', '>']);

/** Splits siblings into statements or, where there is just one, into the parts of a list. */
export function chunksOf(tokens: readonly Token[]): Token[][] {
  const hasStatements = tokens.some(({ text }) => text === ';');
  const chunks: Token[][] = [[]];
  for (const [index, token] of tokens.entries()) {
    chunks.at(-1)?.push(token);
    const endsBlock = token.text === '{' && !CONTINUATIONS.has(tokens[index + 1]?.text ?? '');
    const endsInnerAttribute = follows(tokens, index - 2, '#', '!', '[');
    const endsPart = token.text === ',' && !hasStatements && !isWithinGenerics(chunks.at(-1) ?? []);
    if (token.text === ';' || endsBlock || endsInnerAttribute || endsPart) chunks.push([]);
  }
  return chunks.filter((chunk) => chunk.length > 0);
}

function isWithinGenerics(tokens: readonly Token[]): boolean {
  const count = (text: string): number => tokens.filter((token) => token.text === text).length;
  return count('<') > count('>');
}

export function removeComments({ source, trees }: Program): Candidate[] {
  const leaves = flatten(trees, source);
  const comments = [...leaves, { start: source.length }]
    .map(({ start }, index): Span => ({ start: leaves[index - 1]?.end ?? 0, end: start }))
    .filter(({ start, end }) => source.slice(start, end).trim() !== '');
  return runsOf(comments).map(
    (run) => () =>
      replace(
        source,
        run.map((span) => ({ ...span, text: ' ' })),
      ),
  );
}

/** Keeps only the statement at the blamed line, trying the innermost first. */
export function isolateBlamed({ source, lists, blamed, isSyntaxOnly }: Program): Candidate[] {
  const spans = lists
    .map((list) => chunksOf(list).filter((chunk) => overlaps(spanOf(chunk), blamed)))
    .filter((chunks) => chunks.length > 0)
    .map((chunks) => spanOf(chunks.flat()))
    .filter(
      ({ start, end }) =>
        blamed &&
        source.slice(blamed.start, start).trim() === '' &&
        source.slice(end, blamed.end).trim() === '',
    );
  return spans.toReversed().flatMap(({ start, end }) => {
    const alone = '\n'.repeat(source.slice(0, start).split('\n').length - 1) + source.slice(start, end);
    return [() => (isSyntaxOnly ? alone : `${alone}\nfn main() {}`), () => `fn main() {${alone}\n}`];
  });
}

/** Delta debugging on each list, the outermost first. Later chunks go first, as they use the earlier ones. */
export function removeChunks({ source, lists, blamed }: Program): Candidate[] {
  return lists.flatMap((list) => {
    const spans = chunksOf(list).map(spanOf);
    const isBlamed = (span: Span): boolean => overlaps(span, blamed);
    const free = spans.filter((span) => !isBlamed(span));
    const onBlamedLine = spans.filter(isBlamed);
    const runs = [...runsOf(free), ...(onBlamedLine.length > 1 ? onBlamedLine.map((span) => [span]) : [])];
    return runs.map((run) => () => replace(source, run));
  });
}

/** Puts the inside of a block in the place of its statement or item. */
export function unwrapBlocks({ source, lists }: Program): Candidate[] {
  return lists.flatMap(chunksOf).flatMap((chunk) => {
    const { start, end } = spanOf(chunk);
    return chunk
      .filter((token) => token.kind === 'group' && token.text === '{' && token.children.length > 0)
      .map(
        (block) => () =>
          replace(source, [
            { start, end: block.start + 1 },
            { start: block.end - 1, end },
          ]),
      );
  });
}

/** Removes whole lines. This pass is for text that does not tokenize as Rust, such as frontmatter. */
export function removeLines({ source }: Program): Candidate[] {
  const lines = [...source.matchAll(/\S.*/g)].map(({ index, 0: text }) => ({
    start: index,
    end: index + text.length,
  }));
  return runsOf(lines).map((run) => () => replace(source, run));
}

/** The runs that delta debugging tries: all items, then their halves, their quarters and so on, each from the end. */
function runsOf<T>(items: readonly T[]): T[][] {
  const runs: T[][] = [];
  for (let size = items.length; size > 0; size = size === 1 ? 0 : Math.ceil(size / 2))
    for (let end = items.length; end > 0; end -= size) runs.push(items.slice(Math.max(end - size, 0), end));
  return runs;
}
