import { follows, siblingLists, tokenize } from '../tokens.js';
import { offsetAt, type Position } from './positions.js';

/**
 * The variable or field that the `kani::any()` at this position is assigned to. For a derive, the position is the
 * field's.
 */
export function nameAt(source: string, position: Position): string | undefined {
  const offset = offsetAt(source, position);
  const tokens =
    siblingLists(tokenize(source).trees).find((list) => list.some(({ start }) => start === offset)) ?? [];
  const index = tokens.findIndex(({ start }) => start === offset);
  const wordAt = (index: number): string | undefined =>
    tokens[index]?.kind === 'word' ? tokens[index].text : undefined;
  if (follows(tokens, index + 1, ':')) return wordAt(index);
  if (follows(tokens, index - 1, ':')) return wordAt(index - 2);
  // Only where the call is all that is assigned: in `let y = kani::any::<u8>() / 2`, `y` has another value.
  const call = tokens.findIndex(({ text }, at) => at > index && text === '(');
  if (!follows(tokens, index - 1, '=') || !follows(tokens, call + 1, ';')) return undefined;
  const start = tokens.findLastIndex(({ text }, at) => at < index && (text === 'let' || text === ';'));
  if (!follows(tokens, start, 'let')) return undefined;
  const name = start + (follows(tokens, start + 1, 'mut') ? 2 : 1);
  return follows(tokens, name + 1, ':') || follows(tokens, name + 1, '=') ? wordAt(name) : undefined;
}
