import { compareText } from '../../support/collections.js';
import { tokenize } from '../tokens.js';
import { importsFromKani, kaniAttributesIn, marksHarness, type Origin } from './attributes.js';
import { type Definition, definitionsIn, qualifiedName } from './definitions.js';
import { textOf } from './paths.js';
import { positionAt } from './positions.js';
import { targetOf } from './target.js';

export interface NamedFunction {
  /** The qualified name, without the crate. */
  name: string;
  /** The position of the function's name. */
  line?: number;
  column?: number;
  /** In an expanded crate, where the function's Kani attribute was written. */
  origin?: Origin;
}

export interface Harness extends NamedFunction {
  line: number;
  /** True if the attribute is inside a `cfg_attr`, so that other tools see a plain function. */
  isConditional: boolean;
  shouldPanic: boolean;
  /**
   * The function that a `proof_for_contract` names. If the source does not define it, the path as written and no
   * line.
   */
  target?: NamedFunction;
  /**
   * The target's path without spaces. Set if rustc cannot resolve the path, so the target is identified by its
   * position.
   */
  placedPath?: string;
}

interface Contracted extends NamedFunction {
  /** The number of `requires`, `ensures` and `modifies` clauses. */
  clauses: number;
}

export interface Discovery {
  harnesses: Harness[];
  contracts: Contracted[];
}

const CLAUSES = ['requires', 'ensures', 'modifies'];

/** The harnesses and contracts written in the source, sorted by name. Those that macros generate are not found. */
export function discoverHarnesses(source: string): Discovery {
  const found: Discovery = { harnesses: [], contracts: [] };
  if (!source.includes('kani')) return found;
  const { trees } = tokenize(source);
  const isImported = importsFromKani(trees);
  const definitions = definitionsIn(trees);
  const describe = (definition: Definition): NamedFunction & { line: number } => {
    const { tokens } = definition.statement;
    const name = tokens[tokens.findIndex(({ text }) => text === 'fn') + 1];
    return { name: qualifiedName(definition), ...positionAt(source, name?.start ?? 0) };
  };

  for (const definition of definitions.filter(({ statement }) => statement.keyword === 'fn')) {
    const attributes = definition.statement.attributes.flatMap(({ tokens }) =>
      kaniAttributesIn(tokens, isImported),
    );
    const clauses = attributes.filter(({ name }) => CLAUSES.includes(name));
    if (clauses[0])
      found.contracts.push({ ...describe(definition), origin: clauses[0].origin, clauses: clauses.length });
    const mark = attributes.find(marksHarness);
    if (!mark) continue;
    const harness: Harness = {
      ...describe(definition),
      origin: mark.origin,
      isConditional: mark.isConditional,
      shouldPanic: attributes.some(({ name }) => name === 'should_panic'),
    };
    if (mark.name === 'proof_for_contract') {
      const target = targetOf(mark.arguments, definition.scope, definitions);
      harness.target = target.definition ? describe(target.definition) : { name: target.written };
      if (target.needsPlace) harness.placedPath = textOf(mark.arguments);
    }
    found.harnesses.push(harness);
  }
  for (const list of [found.harnesses, found.contracts]) list.sort((a, b) => compareText(a.name, b.name));
  return found;
}
