import { readFileSync } from 'node:fs';
import type { Cache } from '../cache/cache.js';
import { forbidReplay, unrecorded } from '../cache/replay/recording.js';
import { extended, once } from '../support/collections.js';
import { areUnchanged, type FileHashes, hashesOf } from '../support/hash.js';
import { isFile } from '../support/paths.js';
import type { Attempt, Job, Tool } from '../tools/tool.js';
import { linkersOn, programsOn } from './search-path.js';

interface Entry {
  attempt: Attempt;
  batched: boolean;
  /** The hash of each file that the tool read. */
  inputs: FileHashes;
  /** The PATH of the job. */
  searchPath: string;
  /** What that PATH found. Absent if the code may read the variable itself, so that no other PATH will do. */
  programs?: string;
}

/** The place of one job's result in the cache. */
export interface CacheSlot {
  /** `--no-batch` exists to check a batch's verdicts, so it passes false and gets none of them. */
  read(allowBatched: boolean): Attempt | undefined;
  write(attempt: Attempt, batched: boolean): void;
}

const MAY_READ_PATH = /\b(PATH|vars|vars_os|environ)\b/;

const REMEMBERED = 'this timeout is remembered from an earlier run; `--no-cache` waits for it again';

/** The cache as one run sees it. What many jobs share, such as the inputs of a batch, is hashed once. */
export class ResultCache {
  private readonly startedAt = Date.now();
  private readonly checked = new Map<string, boolean>();
  private readonly hashed = new Map<readonly string[], FileHashes | undefined>();
  private readonly filesReadingPath = new Map<string, boolean>();
  private readonly programs = new Map<string, string>();
  private readonly linkers = new Map<string, string[]>();

  constructor(private readonly cache: Cache) {}

  /** A timeout is stored, and taken from the cache, only for a job whose props expect one. */
  async slotOf(tool: Tool, job: Job, expectsTimeout = false): Promise<CacheSlot> {
    if (this.cache.folder === undefined) return { read: () => undefined, write: () => undefined };
    const { example, ...settings } = job;
    const { PATH: searchPath = '', ...env } = job.env;
    const crateFlags = job.crates?.flags ?? [];
    const key = [
      'result',
      await tool.cacheKey(job),
      example.source,
      JSON.stringify([{ ...settings, env }, example.tags, example.edition, example.compileFlags]),
      ...once(this.linkers, [searchPath, ...crateFlags].join('\0'), () =>
        linkersOn(searchPath, crateFlags, this.cache),
      ),
    ];
    return {
      read: (allowBatched) => {
        const entry = this.cache.get<Entry>(key);
        if (!entry || (entry.batched && !allowBatched) || !this.holds(entry, searchPath)) return undefined;
        const attempt = extended(entry.attempt, { inputs: entry.inputs.map(([path]) => path) });
        if (!hasTimeout(attempt)) return attempt;
        return expectsTimeout ? markedAsRemembered(attempt) : undefined;
      },
      write: ({ inputs = [], ...attempt }, batched) => {
        // A crash or an unexpected timeout may be the machine's doing, and go differently next time.
        const mayDiffer =
          attempt.stages.some(({ status }) => status === 'crash') || (hasTimeout(attempt) && !expectsTimeout);
        // The next run must also say that a timeout was remembered, which this one does not.
        if (mayDiffer || hasTimeout(attempt)) forbidReplay(`${example.id} timed out or crashed`);
        if (inputs === 'unknown' || mayDiffer) return forbidReplay(`${example.id} has unknown inputs`);
        const hashes = once(this.hashed, inputs, () => hashesOf(inputs, this.startedAt));
        if (!hashes) return forbidReplay(`an input of ${example.id} changed`);
        const readsPath = MAY_READ_PATH.test(example.source) || inputs.some((file) => this.mayReadPath(file));
        const programs = readsPath ? undefined : unrecorded(() => this.programsOn(searchPath));
        this.cache.set(key, { attempt, batched, inputs: hashes, searchPath, programs } satisfies Entry);
      },
    };
  }

  private holds(entry: Entry, searchPath: string): boolean {
    return (
      (entry.searchPath === searchPath || entry.programs === this.programsOn(searchPath)) &&
      once(this.checked, JSON.stringify(entry.inputs), () => areUnchanged(entry.inputs))
    );
  }

  private programsOn(searchPath: string): string {
    return once(this.programs, searchPath, () => programsOn(searchPath));
  }

  private mayReadPath(file: string): boolean {
    return once(this.filesReadingPath, file, () => {
      try {
        return isFile(file) && MAY_READ_PATH.test(readFileSync(file, 'latin1'));
      } catch {
        return true;
      }
    });
  }
}

export function hasTimeout({ stages }: Attempt): boolean {
  return stages.some(({ status }) => status === 'timeout');
}

function markedAsRemembered(attempt: Attempt): Attempt {
  const stages = attempt.stages.map((stage) =>
    stage.status === 'timeout' && stage.cause
      ? { ...stage, cause: { ...stage.cause, hint: REMEMBERED } }
      : stage,
  );
  return { ...attempt, stages };
}
