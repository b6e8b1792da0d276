import { follows, type Token, tokenize } from '../tokens.js';
import { definitionsIn } from './definitions.js';
import { offsetAt, type Position } from './positions.js';

/** Assertions whose operands must implement `Debug` with `std`, but need not under Kani. */
const COMPARING_ASSERTIONS = ['assert_eq', 'assert_ne', 'debug_assert_eq', 'debug_assert_ne'];

const ASSERTIONS = ['assert', 'debug_assert', ...COMPARING_ASSERTIONS];

export function comparesInAssertions(source: string): boolean {
  return COMPARING_ASSERTIONS.some((name) => source.includes(name));
}

/** Whether every path from the start of the enclosing function to this position passes an assertion. */
export function followsAssertion(source: string, position: Position): boolean {
  const offset = offsetAt(source, position);
  const holds = ({ start, end }: Pick<Token, 'start' | 'end'>): boolean => start <= offset && offset < end;
  const around = definitionsIn(tokenize(source).trees).findLast(({ statement }) => holds(statement));
  let tokens = around?.statement.keyword === 'fn' ? around.statement.tokens : [];
  for (let inner = tokens.find(holds); inner?.kind === 'group'; inner = tokens.find(holds)) {
    tokens = inner.children;
    const earlier = tokens.filter(({ end }) => end <= offset);
    if (earlier.some((_, index) => opensAssertion(earlier, index))) return true;
  }
  return false;
}

function opensAssertion(tokens: Token[], index: number): boolean {
  if (index > 0 && ![';', '{'].includes(tokens[index - 1]?.text ?? '')) return false;
  return (
    follows(tokens, index, 'kani', '::', 'assert', '(', ';') ||
    ASSERTIONS.some((name) => follows(tokens, index, name, '!', '(', ';'))
  );
}
