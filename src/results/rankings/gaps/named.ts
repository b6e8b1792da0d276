// Evidence for a gap from what the tool itself says that it lacks.
import { type Feature, featureBehind } from '../../../rust/features/catalog.js';
import type { Failure } from './failure.js';

const GATE_IN_MESSAGE = /(?:unstable library feature|unknown feature) ['`](\w+)['`]/;
const GATE_IN_HELP = /^\s*(?:= )?help: add `#!\[feature\((\w+)\)\]`/m;

// The tools' own wording for features of the catalog.
const CONSTRUCTS: [RegExp, Feature][] = [
  [/(?:inline|global).?as(?:m|sembly)/i, 'inline assembly'],
  [/foreign .*function/, 'FFI'],
];

/** The gate or the unsupported construct that the tool names, by its name in the catalog if it has one. */
export function namedGapOf({ example, stop, cause }: Failure): string | undefined {
  if (cause?.kind === 'compile-error') {
    const [, gate] =
      GATE_IN_MESSAGE.exec(cause.message) ?? GATE_IN_HELP.exec(firstErrorIn(stop?.output)) ?? [];
    return gate && featureBehind(gate);
  }
  // A key that is the whole message names nothing within it.
  if (cause?.kind !== 'unsupported' || !cause.key || cause.key === cause.message) return undefined;
  const construct = cause.key;
  const [, feature] = CONSTRUCTS.find(([pattern]) => pattern.test(construct)) ?? [];
  return feature && example.features?.includes(feature) ? feature : construct;
}

/** A later error may be of another gap, which the tool would meet only once the first is closed. */
function firstErrorIn(output = ''): string {
  return output.split(/^(?=error|warning)/m).find((text) => text.startsWith('error')) ?? '';
}
