import type { Cache } from '../cache/cache.js';
import { once } from '../support/collections.js';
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

/** The cache as one run sees it. The examples of a batch have the same inputs, which are hashed once for all. */
export class ResultCache {
  private readonly startedAt = Date.now();
  private readonly checked = new Map<string, boolean>();
  private readonly hashed = new Map<readonly string[], FileHashes | undefined>();

  constructor(private readonly cache: Cache) {}

  async slotOf(tool: Tool, job: Job): Promise<CacheSlot> {
    const { example, ...settings } = job;
    const key = [
      'result',
      await tool.cacheKey(job),
      example.source,
      JSON.stringify([settings, example.tags, example.edition, example.compileFlags]),
    ];
    return {
      read: (allowBatched) => this.read(key, allowBatched),
      write: (attempt, batched) => this.write(key, attempt, batched),
    };
  }

  private read(key: string[], allowBatched: boolean): Attempt | undefined {
    const entry = this.cache.get<Entry>(key);
    if (!entry || (entry.batched && !allowBatched)) return undefined;
    const { attempt, inputs } = entry;
    if (!once(this.checked, JSON.stringify(inputs), () => areUnchanged(inputs))) return undefined;
    return { ...attempt, inputs: inputs.map(([path]) => path) };
  }

  private write(key: string[], { inputs = [], ...attempt }: Attempt, batched: boolean): void {
    // A timeout or a crash may be the machine's doing, and go differently next time.
    if (
      inputs === 'unknown' ||
      attempt.stages.some(({ status }) => status === 'timeout' || status === 'crash')
    )
      return;
    const hashes = once(this.hashed, inputs, () => hashesOf(inputs, this.startedAt));
    if (hashes) this.cache.set(key, { attempt, batched, inputs: hashes } satisfies Entry);
  }
}
