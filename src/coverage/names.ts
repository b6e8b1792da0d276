import type { FunctionCoverage } from '../model/coverage.js';
import { beginsAt, definitionsIn, innermostAt } from './definitions.js';
import { joinInstances } from './regions.js';

/** LLVM has a mangled name for each instance. This gives each function as written the name that the source shows. */
export function nameFunctions(source: string, instances: readonly FunctionCoverage[]): FunctionCoverage[] {
  const definitions = definitionsIn(source);
  const unnamed = new Map<string, number>();
  return joinInstances(instances).map(({ regions }) => {
    const start = regions[0]?.start ?? [1, 1];
    const owner = innermostAt(definitions, start);
    if (owner && beginsAt(owner, start)) return { name: owner.name, regions };
    const stem = `${owner ? `${owner.name}::` : ''}{${owner?.kind === 'macro' ? 'fn' : 'closure'}`;
    const number = unnamed.get(stem) ?? 0;
    unnamed.set(stem, number + 1);
    return { name: `${stem}#${number}}`, regions };
  });
}
