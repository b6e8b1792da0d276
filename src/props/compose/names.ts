import type { CodeLine } from '../../book/book.js';
import { textOf } from '../../example/example.js';
import { splitBody } from '../../rust/statements.js';
import { follows, tokenize, wordsIn } from '../../rust/tokens.js';
import { piecesOf } from './pieces.js';

/** Whether a block that continues this code could use the name: as an item, an import, a method or a variable. */
export function definesName(code: readonly CodeLine[], name: string): boolean {
  const text = textOf(code);
  if (!text.includes(name)) return false;
  const isItem = (key: string): boolean =>
    ['value', 'type', 'macro'].some((of) => key.endsWith(`${of} ${name}`));
  if (piecesOf(code)?.some(({ role, keys }) => role === 'item' && keys.some(isItem))) return true;
  return splitBody(tokenize(text).trees).statements.some(({ tokens }) => {
    if (!follows(tokens, 0, 'let')) return false;
    const patternEnd = tokens.findIndex((token) => [':', '=', ';'].includes(token.text));
    return wordsIn(tokens.slice(1, patternEnd)).has(name);
  });
}
