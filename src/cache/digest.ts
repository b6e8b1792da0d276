// Identifies files by their content, so that a key holds on another machine.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { createHash } from 'node:crypto';
import { isSettled, stampOfStats } from '../support/file-stamp.js';
import { hashOfFile } from '../support/hash.js';
import type { Cache } from './cache.js';

// Reading a smaller file costs no more than looking up its hash.
const SMALLEST_REMEMBERED_BYTES = 256 * 1024;

/** The hash of a file's content. A large file is read once on each machine, and not at all without a cache. */
export function digestOf(cache: Cache, path: string): string {
  const stats = statSync(path);
  if (stats.size < SMALLEST_REMEMBERED_BYTES) return hashOfFile(path) ?? stampOfStats(stats);
  const stamp = stampOfStats(stats);
  if (cache.folder === undefined) return stamp;
  const key = ['digest', path, stamp];
  const known = cache.get<string>(key);
  if (known !== undefined) return known;
  const mayRemember = isSettled(stats);
  const digest = hashInPieces(path);
  if (digest !== undefined && mayRemember) cache.set(key, digest);
  return digest ?? stamp;
}

function hashInPieces(path: string): string | undefined {
  const hash = createHash('sha256');
  const piece = Buffer.allocUnsafe(SMALLEST_REMEMBERED_BYTES);
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (let size; (size = readSync(file, piece)) > 0;) hash.update(piece.subarray(0, size));
    return hash.digest('hex');
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
