import { groupBy } from '../../support/collections.js';
import { follows, type Token, tokenize, wordsIn } from '../tokens.js';
import { type Definition, definitionsIn, qualifiedName } from './definitions.js';
import { parseFunctionPath } from './paths.js';
import { resolveFunction } from './resolve.js';

export interface Target {
  /** The path, without generic arguments. */
  written: string;
  definition?: Definition;
  /**
   * The target must be identified by its position: the path certainly means every instance of the definition, but
   * is generic or private, and so may not compile as an expression.
   */
  needsPlace: boolean;
}

/** Resolves the path in a `proof_for_contract`, seen from the scope `from`. */
export function targetOf(tokens: Token[], from: string[], definitions: Definition[]): Target {
  const path = parseFunctionPath(tokens);
  const written = path.segments.map(({ name }) => name).join('::');
  const { definition, isCertain = false } = resolveFunction(path, from, definitions) ?? {};
  if (!definition) return { written, needsPlace: false };
  const hasArguments = [...path.segments, ...path.trait].some((segment) => segment.arguments !== undefined);
  const isAround = definition.scope.every((name, index) => from[index] === name);
  const isPrivate = !isAround && definition.statement.tokens[0]?.text !== 'pub';
  return {
    written,
    definition,
    needsPlace: isCertain && !hasArguments && (isGeneric(definition) || isPrivate),
  };
}

function isGeneric({ owner, statement: { tokens } }: Definition): boolean {
  const afterName = tokens.findIndex(({ text }) => text === 'fn') + 2;
  return (
    (owner !== undefined && (owner.isGeneric === true || owner.type === undefined)) ||
    follows(tokens, afterName, '<') ||
    wordsIn(tokens.slice(afterName, afterName + 1)).has('impl')
  );
}

/**
 * Finds an item in the path `name` whose own name is ambiguous. rustc gives the same name to items in different
 * blocks of one function.
 */
export function sharedNameIn(source: string, name: string): string | undefined {
  const local = definitionsIn(tokenize(source).trees).filter(
    ({ isLocal, owner, statement: { keyword = '', attributes } }) =>
      isLocal &&
      !owner &&
      ['enum', 'fn', 'mod', 'struct', 'trait', 'union'].includes(keyword) &&
      !attributes.some(({ tokens }) => follows(tokens, 0, 'cfg')),
  );
  const paths = name.replaceAll('::{{closure}}', '').split(/[^\p{ID_Continue}:]+/u);
  return [...groupBy(local, qualifiedName)].find(
    ([shared, { length }]) => length > 1 && paths.some((path) => `${path}::`.includes(`::${shared}::`)),
  )?.[0];
}
