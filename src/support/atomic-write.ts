import { randomBytes } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { hashOf, hashOfFile } from './hash.js';

const PROCESS_TAG = randomBytes(6).toString('hex');

/** Readers see the old content or the new, also if the disk fills up or we are killed. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  const temporary = join(dirname(path), `.bookrunner-${PROCESS_TAG}.tmp`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Leaves a file with this content untouched, as a new time stamp would make another program redo its work. */
export function writeIfChanged(path: string, content: string): void {
  if (hashOfFile(path) !== hashOf(Buffer.from(content))) writeAtomically(path, content);
}
