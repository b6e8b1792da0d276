// Built runtimes are too large for the JSON cache, so each is stored as one file beside it. Any error is a cache miss.
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { writeAtomically } from '../../../support/atomic-write.js';
import { hashOf } from '../../../support/hash.js';

const KEPT_RUNTIMES = 6;
const HASH_LENGTH = 64;

type Files = [name: string, content: Buffer][];

/** Copies a cached runtime into `folder`, where another run cannot evict it. False on a cache miss. */
export function restoreRuntime(cacheFolder: string | undefined, key: string, folder: string): boolean {
  if (cacheFolder === undefined) return false;
  try {
    const path = join(cacheFolder, 'runtimes', key);
    const entry = readFileSync(path);
    const packed = entry.subarray(HASH_LENGTH);
    if (entry.toString('latin1', 0, HASH_LENGTH) !== hashOf(key, packed)) return false;
    for (const [name, content] of deserialize(packed) as Files) writeFileSync(join(folder, name), content);
    utimesSync(path, new Date(), new Date());
    return true;
  } catch {
    return false;
  }
}

/** Caches the runtime in `folder`, and evicts the least recently used ones. */
export function storeRuntime(cacheFolder: string | undefined, key: string, folder: string): void {
  if (cacheFolder === undefined) return;
  try {
    const store = join(cacheFolder, 'runtimes');
    const files: Files = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);
    const packed = serialize(files);
    writeAtomically(join(store, key), Buffer.concat([Buffer.from(hashOf(key, packed)), packed]));
    const newestFirst = readdirSync(store)
      .map((name) => ({ path: join(store, name), used: statSync(join(store, name)).mtimeMs }))
      .sort((a, b) => b.used - a.used);
    for (const { path } of newestFirst.slice(KEPT_RUNTIMES)) rmSync(path, { force: true });
  } catch {
    // The next run builds the runtime again.
  }
}
