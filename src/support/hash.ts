import { createHash, hash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';

/** SHA-256, in hex, of the parts. Where one part ends and the next begins is hashed too. */
export function hashOf(...parts: readonly (string | Uint8Array)[]): string {
  // For short texts, creating a `Hash` costs more than hashing.
  if (parts.every((part) => typeof part === 'string'))
    return hash('sha256', parts.map((part) => `${part.length}:${part}`).join(''));
  const running = createHash('sha256');
  for (const part of parts) running.update(`${part.length}:`).update(part);
  return running.digest('hex');
}

/** The hash of a file's content, or undefined if it cannot be read. */
export function hashOfFile(path: string): string | undefined {
  try {
    return hashOf(readFileSync(path));
  } catch {
    return undefined;
  }
}

/** Changes when the file is replaced. */
export function stampOf(path: string): string {
  const { size, mtimeMs } = statSync(path);
  return JSON.stringify([path, size, mtimeMs]);
}

/** Files with the hash of each. An unreadable file has null, so that creating it counts as a change. */
export type FileHashes = [path: string, hash: string | null][];

/** Undefined if a file was written after the time `readAt`: its reader may then have seen other content. */
export function hashesOf(paths: readonly string[], readAt = Infinity): FileHashes | undefined {
  const hashes = paths.map((path): FileHashes[number] => [path, hashOfFile(path) ?? null]);
  const isNewer = ([path, hash]: FileHashes[number]): boolean => {
    const written = hash === null ? 0 : (statSync(path, { throwIfNoEntry: false })?.ctimeMs ?? 0);
    return Math.floor(written) > readAt;
  };
  return hashes.some(isNewer) ? undefined : hashes;
}

export function areUnchanged(files: FileHashes): boolean {
  return files.every(([path, hash]) => (hashOfFile(path) ?? null) === hash);
}
