// Rules out, without starting a process, candidates that are surely not Rust.
import { KEYWORDS } from '../rust/keywords.js';
import { follows, type Token, tokenize } from '../rust/tokens.js';

const NEEDS_NAME = new Set(['fn', 'struct', 'enum', 'trait', 'mod', 'type']);
const CANNOT_END = new Set([
  ...NEEDS_NAME,
  ...'= => -> :: # $ let as in if while match for impl use unsafe extern else mut ref'.split(' '),
]);
const CANNOT_BEGIN = new Set('= => -> : , ? > + / % @ as else in where'.split(' '));

/**
 * Counts the places in the source that cannot occur in Rust, outside the input of a macro or an attribute. A
 * candidate with a higher count than its program is not tried. A rule that is too strict only leaves a reproducer
 * larger.
 */
export function countOddities(source: string, isSyntaxOnly: boolean): number {
  const { trees, wellFormed } = tokenize(source);
  const last = trees.at(-1)?.text;
  let count = Number(!wellFormed) + Number(last !== undefined && ![';', '{', '['].includes(last));
  const lists = [trees];
  for (const list of lists) {
    for (const [index, token] of list.entries()) {
      const before = list[index - 1]?.text;
      const isInput = before === '!' || before === '#' || follows(list, index - 3, 'macro_rules', '!');
      if (token.kind === 'group' && !isInput) lists.push(token.children);
      count += odditiesAt(token, index, list, list === trees, isSyntaxOnly);
    }
  }
  return count;
}

function odditiesAt(
  token: Token,
  index: number,
  list: Token[],
  isTopLevel: boolean,
  isSyntaxOnly: boolean,
): number {
  const { text } = token;
  const [before, next] = [list[index - 1], list[index + 1]];
  const after = next?.text ?? '';
  const begins = !before || before.text === ';';
  const ends = !next || after === ';' || after === ',';
  const mayBeginItem = KEYWORDS.has(text) || text === '#' || after === '!' || after === '::';
  const rules = [
    begins && isTopLevel && !mayBeginItem,
    (begins && CANNOT_BEGIN.has(text)) || (ends && CANNOT_END.has(text)),
    // `a b`
    isAtom(token) && isAtom(next) && token.end !== next?.start,
    // `struct {}`, but not the type `fn()`
    NEEDS_NAME.has(text) && next && next.kind !== 'word' && !(text === 'fn' && after === '('),
    // `let a` without its `;`
    begins && text === 'let' && !list.some(({ text }, at) => at > index && text === ';'),
    // `a::0`
    text === '::' && (next?.kind === 'literal' || after === ';'),
    // `a fn`, but not `extern "C" fn`
    isAtom(token) && NEEDS_NAME.has(after) && before?.text !== 'extern',
    follows(list, index, 'macro_rules', '!') && list[index + 2]?.kind !== 'word',
    // `S { 0 }`, which rustc's parser takes for a pattern, and only its later passes refuse
    isSyntaxOnly && isAtom(token) && next?.kind === 'group' && after === '{' && hasLoneLiteral(next.children),
    // `#[0]`
    text === '#' && next?.kind === 'group' && next.children[0]?.kind !== 'word',
    text === '#' && after !== '[' && !follows(list, index + 1, '!', '['),
    // `let = 0`, `a: = 0`
    (text === 'let' || text === ':' || text === ',') && (after === '=' || after === ':'),
  ];
  return rules.filter(Boolean).length;
}

function hasLoneLiteral(tokens: readonly Token[]): boolean {
  return tokens.some(
    ({ kind }, at) =>
      kind === 'literal' && [tokens[at - 1], tokens[at + 1]].every((beside) => (beside?.text ?? ',') === ','),
  );
}

function isAtom(token: Token | undefined): boolean {
  return (
    token?.kind === 'literal' ||
    token?.kind === 'string' ||
    (token?.kind === 'word' && !KEYWORDS.has(token.text))
  );
}
