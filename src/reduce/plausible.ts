// Rules out, without starting a process, candidates that are surely not Rust.
import { KEYWORDS } from '../rust/keywords.js';
import { follows, type Token, tokenize } from '../rust/tokens.js';

const NEEDS_NAME = new Set(['fn', 'struct', 'enum', 'trait', 'mod', 'type']);
const CANNOT_END = new Set([
  ...NEEDS_NAME,
  ...'= => -> :: # $ let as in if while match for impl use unsafe extern else mut ref'.split(' '),
]);
const CANNOT_BEGIN = new Set([
  '=',
  '=>',
  '->',
  ':',
  ',',
  '?',
  '>',
  '+',
  '/',
  '%',
  '@',
  'as',
  'else',
  'in',
  'where',
]);

/**
 * How many places in the source cannot occur in Rust, outside the input of a macro or an attribute. A candidate
 * with more of them than its program is not tried. A rule that is too strict only leaves a reproducer larger.
 */
export function countOddities(source: string, isSyntaxOnly: boolean): number {
  const { trees, wellFormed } = tokenize(source);
  let count = Number(!wellFormed);
  const lists = [trees];
  for (const list of lists) {
    for (const [index, token] of list.entries()) {
      const [before, next] = [list[index - 1], list[index + 1]];
      const isInput =
        before?.text === '!' || before?.text === '#' || follows(list, index - 3, 'macro_rules', '!');
      if (token.kind === 'group' && !isInput) lists.push(token.children);
      const begins = !before || before.text === ';';
      const ends = !next || next.text === ';' || next.text === ',';
      if (
        begins &&
        list === trees &&
        !(KEYWORDS.has(token.text) || token.text === '#' || next?.text === '!' || next?.text === '::')
      )
        count++;
      if ((begins && CANNOT_BEGIN.has(token.text)) || (ends && CANNOT_END.has(token.text))) count++;
      if (isAtom(token) && isAtom(next) && token.end !== next?.start) count++;
      if (
        NEEDS_NAME.has(token.text) &&
        next &&
        next.kind !== 'word' &&
        !(token.text === 'fn' && next.text === '(')
      )
        count++;
      if (begins && token.text === 'let' && !list.some(({ text }, at) => at > index && text === ';')) count++;
      if (token.text === '::' && (next?.kind === 'literal' || next?.text === ';')) count++;
      if (isAtom(token) && NEEDS_NAME.has(next?.text ?? '') && before?.text !== 'extern') count++;
      if (follows(list, index, 'macro_rules', '!') && list[index + 2]?.kind !== 'word') count++;
      // rustc's parser takes `S { 0 }` for a pattern, which only its later passes refuse.
      if (
        isSyntaxOnly &&
        isAtom(token) &&
        next?.kind === 'group' &&
        next.text === '{' &&
        hasLoneLiteral(next.children)
      )
        count++;
      if (token.text === '#' && next?.kind === 'group' && next.children[0]?.kind !== 'word') count++;
      if (token.text === '#' && next?.text !== '[' && !follows(list, index + 1, '!', '[')) count++;
      if (
        (token.text === 'let' || token.text === ':' || token.text === ',') &&
        (next?.text === '=' || next?.text === ':')
      )
        count++;
    }
  }
  const last = trees.at(-1)?.text;
  return count + Number(last !== undefined && ![';', '{', '['].includes(last));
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
