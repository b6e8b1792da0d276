// How rustdoc divides an example's code before it wraps it.
import { type Body, splitBody } from '../rust/statements.js';
import { type Annotation, follows, type Token, type Tokens } from '../rust/tokens.js';

export type Range = readonly [start: number, end: number];

export interface Layout extends Body {
  /**
   * The ranges to hoist above an added `main`, in ascending order: crate attributes and docs, then each
   * `extern crate`.
   */
  lifted: Range[];
  /** The offset of trailing attributes and doc comments that no statement follows. rustdoc drops them. */
  danglingFrom?: number;
}

export function layoutOf({ trees, docComments }: Tokens): Layout {
  const { attributes, others } = takeInnerAttributes(trees);
  const annotations = [...attributes, ...docComments].sort((a, b) => a.start - b.start);
  const firstOuter = Math.min(
    others[0]?.start ?? Infinity,
    docComments.find(({ isInner }) => !isInner)?.start ?? Infinity,
  );
  const headEnd = annotations.findLast(({ start }) => start < firstOuter)?.end ?? 0;
  const all = splitBody(others).statements;
  const statements = all.filter(({ tokens }) => tokens.length > 0);

  const lifted: Range[] = [[0, headEnd]];
  let next = 0;
  /** The annotations that begin between two offsets. Calls must come in ascending order. */
  const between = (from: number, to: number): Annotation[] => {
    while ((annotations[next]?.start ?? Infinity) < from) next++;
    const first = next;
    while ((annotations[next]?.start ?? Infinity) < to) next++;
    return annotations.slice(first, next);
  };
  let end = headEnd;
  let isAtTop = headEnd > 0;
  for (const statement of statements) {
    const before = between(end, statement.start);
    const [first] = before;
    if (statement.keyword === 'extern crate') {
      lifted.push([(first ?? statement).start, statement.end]);
    } else {
      // A misplaced inner attribute that follows the crate's attributes is hoisted too, and is an error there.
      if (isAtTop && first?.isInner) lifted.push([first.start, first.end]);
      isAtTop = false;
    }
    end = statement.end;
  }

  const starts = [between(end, Infinity)[0], all[statements.length]].flatMap((part) => part?.start ?? []);
  const isEnded = [undefined, ';', '{'].includes(statements.at(-1)?.tokens.at(-1)?.text);
  return {
    innerAttributes: splitBody(trees.filter(({ start }) => start < headEnd)).innerAttributes,
    statements,
    lifted,
    danglingFrom: isEnded && starts.length > 0 ? Math.min(...starts) : undefined,
  };
}

/** Separates out inner attributes wherever they stand, because rustc keeps parsing after a misplaced one. */
function takeInnerAttributes(trees: Token[]): { attributes: Annotation[]; others: Token[] } {
  const attributes: Annotation[] = [];
  const others: Token[] = [];
  for (let index = 0; index < trees.length; index++) {
    const token = trees[index] as Token;
    if (!follows(trees, index, '#', '!', '[')) others.push(token);
    else attributes.push({ start: token.start, end: trees[(index += 2)]?.end ?? token.end, isInner: true });
  }
  return { attributes, others };
}
