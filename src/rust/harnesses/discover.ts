import { compareText } from '../../support/collections.js';
import { type Token, tokenize, wordsIn } from '../tokens.js';
import { HARNESS_ATTRIBUTES, importsFromKani, kaniAttributesIn } from './attributes.js';
import { type Definition, definitionsIn, qualifiedName, wordsOutsideAngles } from './definitions.js';
import { positionAt } from './positions.js';

export interface NamedFunction {
  /** Qualified, without the crate. */
  name: string;
  /** The line of its name. */
  line?: number;
}

export interface Harness extends NamedFunction {
  line: number;
  /** It is marked through `cfg_attr`, and so is a plain function to other tools. */
  isConditional: boolean;
  shouldPanic: boolean;
  /** What a `proof_for_contract` names. If the source does not define it, the path as written and no line. */
  target?: NamedFunction;
}

export interface Contracted extends NamedFunction {
  /** Its `requires`, `ensures` and `modifies` clauses. */
  clauses: number;
}

export interface Discovery {
  harnesses: Harness[];
  contracts: Contracted[];
}

const CLAUSES = ['requires', 'ensures', 'modifies'];

/** The harnesses and contracts that the syntax shows, in lexical order. It cannot see what macros make. */
export function discoverHarnesses(source: string): Discovery {
  const found: Discovery = { harnesses: [], contracts: [] };
  if (!source.includes('kani')) return found;
  const { trees } = tokenize(source);
  const isImported = importsFromKani(trees);
  const definitions = definitionsIn(trees);
  const describe = (definition: Definition): Required<NamedFunction> => {
    const { tokens } = definition.statement;
    const name = tokens[tokens.findIndex(({ text }) => text === 'fn') + 1];
    return { name: qualifiedName(definition), line: positionAt(source, name?.start ?? 0).line };
  };

  for (const definition of definitions.filter(({ statement }) => statement.keyword === 'fn')) {
    const attributes = definition.statement.attributes.flatMap(({ tokens }) =>
      kaniAttributesIn(tokens, isImported),
    );
    const clauses = attributes.filter(({ name }) => CLAUSES.includes(name)).length;
    if (clauses > 0) found.contracts.push({ ...describe(definition), clauses });
    const mark = attributes.find(({ name }) => HARNESS_ATTRIBUTES.includes(name));
    if (!mark) continue;
    const harness: Harness = {
      ...describe(definition),
      isConditional: mark.isConditional,
      shouldPanic: attributes.some(({ name }) => name === 'should_panic'),
    };
    if (mark.name === 'proof_for_contract') {
      const path = segmentsOf(mark.arguments);
      const target = resolve(path, definition.scope, definitions);
      harness.target = target ? describe(target) : { name: path.join('::') };
    }
    found.harnesses.push(harness);
  }
  for (const list of [found.harnesses, found.contracts]) list.sort((a, b) => compareText(a.name, b.name));
  return found;
}

/** `<Stack<u8> as Drop>::drop` counts as `Stack::drop`. */
function segmentsOf(path: Token[]): string[] {
  const split = path.findIndex(({ text }) => text === 'as');
  const type = path[0]?.text === '<' ? wordsOutsideAngles(path.slice(1, split < 0 ? undefined : split)) : [];
  return [...(split < 0 ? type.slice(0, 1) : type), ...wordsOutsideAngles(path)];
}

/** The function that a path means in a scope. Imports are followed only as far as telling namesakes apart. */
function resolve(path: string[], from: string[], definitions: Definition[]): Definition | undefined {
  const segments = path.filter((segment) => !['crate', 'self', 'super'].includes(segment));
  const supers = path.filter((segment) => segment === 'super').length;
  const scope = path[0] === 'crate' ? [] : from.slice(0, Math.max(from.length - supers, 0));
  const pathOf = ({ scope, owner, statement }: Definition): string =>
    ['', ...scope, ...[owner?.type ?? owner?.trait].filter(Boolean), statement.name].join('::');
  const candidates = definitions.filter(
    (definition) =>
      definition.statement.keyword === 'fn' && pathOf(definition).endsWith(['', ...segments].join('::')),
  );
  const imports = definitions
    .filter(
      (definition) => definition.statement.keyword === 'use' && definition.scope.join() === scope.join(),
    )
    .map(({ statement }) => wordsIn(statement.tokens));
  const within = (scope: string[]) => (candidate: Definition) =>
    pathOf(candidate) === ['', ...scope, ...segments].join('::');
  const preferences: ((candidate: Definition) => boolean)[] = [
    within(scope),
    (candidate) =>
      imports.some((words) => words.has(segments[0] ?? '') && words.has(candidate.scope.at(-1) ?? '')),
    // As after `use super::*`.
    within(scope.slice(0, -1)),
    () => true,
  ];
  return preferences
    .map((isPreferred) => candidates.filter(isPreferred))
    .find(({ length }) => length === 1)?.[0];
}
