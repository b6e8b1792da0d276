import type { Cache } from '../cache/cache.js';
import { areUnchanged, type FileHashes, hashesOf } from '../support/hash.js';
import type { Attempt, Job, Tool } from '../tools/tool.js';

interface Entry {
  attempt: Attempt;
  batched: boolean;
  /** The hash of each file that the tool read. */
  inputs: FileHashes;
}

/** The place of one job's result in the cache. */
export interface CacheSlot {
  /** A run without batches is how to check what a batch said, so it does not take a batch's word. */
  read(allowBatched: boolean): Attempt | undefined;
  write(attempt: Attempt, batched: boolean): void;
}

export async function slotOf(cache: Cache, tool: Tool, job: Job): Promise<CacheSlot> {
  const { example, ...settings } = job;
  const startedAt = Date.now();
  const key = [
    'result',
    await tool.cacheKey(job),
    example.source,
    JSON.stringify([settings, example.tags, example.edition, example.compileFlags]),
  ];
  return {
    read(allowBatched) {
      const entry = cache.get<Entry>(key);
      if (entry?.batched && !allowBatched) return undefined;
      if (!entry || !areUnchanged(entry.inputs)) return undefined;
      return { ...entry.attempt, inputs: entry.inputs.map(([path]) => path) };
    },
    write({ inputs = [], ...attempt }, batched) {
      // A timeout or a crash may be the machine's doing, and go differently next time.
      if (
        inputs === 'unknown' ||
        attempt.stages.some(({ status }) => status === 'timeout' || status === 'crash')
      )
        return;
      const hashes = hashesOf(inputs, startedAt);
      if (hashes) cache.set(key, { attempt, batched, inputs: hashes } satisfies Entry);
    },
  };
}
