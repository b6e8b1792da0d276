// Detects code that Kani checks more strictly than a native run can. When in doubt, each test answers yes.
import { follows, siblingLists, type Token, wordsIn } from '../tokens.js';
import { everyKaniAttributeIn } from './attributes.js';

const FLOAT_WORD = /(^|_)f(16|32|64|128)(_|$)|^c_(float|double)$/;
const FLOAT_LITERAL = /^\d[\d_]*(\.\d|[eE]|f\d)/;

/** Whether the code names a float type, or a function such as `as_secs_f32`, or has a float literal. */
export function usesFloats(trees: Token[]): boolean {
  return (
    [...wordsIn(trees)].some((word) => FLOAT_WORD.test(word)) ||
    siblingLists(trees).some((tokens) => tokens.some((_, index) => isFloatLiteral(tokens, index)))
  );
}

function isFloatLiteral(tokens: Token[], index: number): boolean {
  const { kind, text = '', end } = tokens[index] ?? {};
  const isField = follows(tokens, index - 1, '.') && !follows(tokens, index - 2, '.');
  if (kind !== 'literal' || isField) return false;
  const [dot, next] = tokens.slice(index + 1, index + 3);
  const isRangeOrMethod = next?.start === dot?.end && (next?.text === '.' || next?.kind === 'word');
  return FLOAT_LITERAL.test(text) || (dot?.text === '.' && dot.start === end && !isRangeOrMethod);
}

const PLAIN_TYPE = /^([iu](8|16|32|64|128|size)|f32|f64|bool|char|str)$/;

/** Whether some static is `mut`, or has a type that may hide a cell. */
export function hasMutableStatics(trees: Token[]): boolean {
  return siblingLists(trees).some((tokens) =>
    tokens.some(({ text }, index) => {
      if (text !== 'static') return false;
      const end = tokens.findIndex(({ text }, at) => at > index && (text === '=' || text === ';'));
      const type = wordsIn(tokens.slice(index + 3, end < 0 ? undefined : end));
      return !follows(tokens, index + 2, ':') || [...type].some((word) => !PLAIN_TYPE.test(word));
    }),
  );
}

/** The offsets of loop contract attributes, such as `#[kani::loop_invariant]`. */
export function loopContractsIn(trees: Token[]): number[] {
  return everyKaniAttributeIn(trees).flatMap(({ name, start }) => (name.startsWith('loop_') ? start : []));
}
