import type { FunctionCoverage } from '../model/coverage.js';
import { beginsAt, definitionsIn, innermostAt } from './definitions.js';
import { joinInstances } from './regions.js';

/**
 * Replaces LLVM's mangled names, one per instance, with each function's name in the source. Repeated names are
 * numbered, since a profile tells functions apart by name.
 */
export function nameFunctions(source: string, instances: readonly FunctionCoverage[]): FunctionCoverage[] {
  const definitions = definitionsIn(source);
  const uses = new Map<string, number>();
  const numberOf = (stem: string): number => {
    const number = uses.get(stem) ?? 0;
    uses.set(stem, number + 1);
    return number;
  };
  return joinInstances(instances).map(({ regions }) => {
    const start = regions[0]?.start ?? [1, 1];
    const owner = innermostAt(definitions, start);
    if (owner && beginsAt(owner, start)) {
      const number = numberOf(owner.name);
      return { name: number === 0 ? owner.name : `${owner.name}#${number}`, regions };
    }
    const stem = `${owner ? `${owner.name}::` : ''}{${owner?.kind === 'macro' ? 'fn' : 'closure'}`;
    return { name: `${stem}#${numberOf(stem)}}`, regions };
  });
}
