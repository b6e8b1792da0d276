import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { writeAtomically } from '../support/atomic-write.js';
import { hashOf } from '../support/hash.js';
import { BUILD_ID } from '../support/package.js';
import { unrecorded } from './replay/recording.js';

/** JSON values, stored under the content that determines them. Any fault of the cache is only a miss. */
export interface Cache {
  /** The cache's folder. Absent with `--no-cache`. */
  folder?: string;
  get<T>(key: readonly string[]): T | undefined;
  set(key: readonly string[], value: unknown): void;
  /** Brings the cache back under its size limit, dropping what was used longest ago. */
  trim(): void;
}

export const NO_CACHE: Cache = { get: () => undefined, set: () => undefined, trim: () => undefined };

export async function remember<T>(
  cache: Cache,
  key: readonly string[],
  compute: () => Promise<T>,
): Promise<T> {
  const known = cache.get<T>(key);
  if (known !== undefined) return known;
  const value = await compute();
  cache.set(key, value);
  return value;
}

export function cacheFolder(): string {
  const base = process.env.XDG_CACHE_HOME;
  return join(base && isAbsolute(base) ? base : join(homedir(), '.cache'), 'bookrunner');
}

// Each bucket has an equal share of the limit, so trimming visits only the buckets that grew.
const BUCKETS = 256;
const DISK_BLOCK = 4096;

export function openCache(folder: string, maxBytes: number): Cache {
  const grown = new Set<string>();
  const locate = (key: readonly string[]): { bucket: string; name: string } => {
    const name = hashOf(BUILD_ID, ...key);
    return { bucket: join(folder, 'entries', name.slice(0, 2)), name };
  };
  return {
    folder,
    get<T>(key: readonly string[]): T | undefined {
      const { bucket, name } = locate(key);
      return ignoringFaults(() => {
        const path = join(bucket, name);
        const entry = readFileSync(path, 'utf8');
        const json = entry.slice(entry.indexOf('\n') + 1);
        if (!entry.startsWith(hashOf(name, json))) return undefined;
        const now = Date.now() / 1000;
        ignoringFaults(() => utimesSync(path, now, now));
        return JSON.parse(json) as T;
      });
    },
    set(key, value) {
      const { bucket, name } = locate(key);
      const json = JSON.stringify(value);
      ignoringFaults(() => writeAtomically(join(bucket, name), `${hashOf(name, json)}\n${json}`));
      grown.add(bucket);
    },
    trim() {
      for (const bucket of grown) ignoringFaults(() => trimBucket(bucket, maxBytes / BUCKETS));
      grown.clear();
    },
  };
}

function trimBucket(bucket: string, maxBytes: number): void {
  const entries = readdirSync(bucket).flatMap((name) => {
    const stats = statSync(join(bucket, name), { throwIfNoEntry: false });
    return stats ? [{ name, stats }] : [];
  });
  let bytes = 0;
  for (const { name, stats } of entries.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
    const size = Math.ceil(stats.size / DISK_BLOCK) * DISK_BLOCK;
    // An entry that could never fit must not push the older ones out.
    if (size <= maxBytes) bytes += size;
    if (size > maxBytes || bytes > maxBytes) rmSync(join(bucket, name), { force: true });
  }
}

/** An entry follows from its key, so reading or writing one is no input of the run. */
function ignoringFaults<T>(action: () => T): T | undefined {
  try {
    return unrecorded(action);
  } catch {
    return undefined;
  }
}
