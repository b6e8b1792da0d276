import type { Results } from '../../results/schema.js';

/** Notes for results that cover only part of the books. */
export function caveatsOf({ partial, shard, filtered }: Results): string[] {
  return [
    partial && 'Partial: the run was interrupted. Unfinished examples are missing.',
    shard &&
      `Shard ${shard.index} of ${shard.count}: join the shards with bookrunner merge for the whole run.`,
    filtered && 'Filtered: some examples of the books were left out.',
  ].filter((caveat) => typeof caveat === 'string');
}
