// bookrunner reads and writes a job's folders from outside the sandbox. A link that the job left there would lead it
// to any file of the user's, and a pipe would block it.
import { chmodSync, type Dirent, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../support/errors.js';

// Build scripts make links there and need them later. bookrunner writes nothing into it.
const CARGO_TARGET = 'target';

/** Runs `action`, and removes what it has left in the folders other than files and folders. */
export async function guardingLinks<T>(folders: readonly string[], action: () => Promise<T>): Promise<T> {
  const before = new Map(folders.flatMap((folder) => specialFilesIn(folder)));
  try {
    return await action();
  } finally {
    for (const [path, target] of folders.flatMap((folder) => specialFilesIn(folder)))
      if (before.get(path) !== target) rmSync(path, { force: true });
  }
}

/** Each with its target, which is empty if it is no link. */
function specialFilesIn(top: string): [string, string][] {
  const found: [string, string][] = [];
  const folders = [top];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (folder !== top || entry.name !== CARGO_TARGET) folders.push(path);
      } else if (!entry.isFile()) found.push([path, entry.isSymbolicLink() ? targetOf(path) : '']);
    }
  }
  return found;
}

function entriesOf(folder: string): Dirent[] {
  try {
    // A job can take away the right to list a folder, or to remove from it.
    chmodSync(folder, 0o700);
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (isOutOfReach(error)) return [];
    throw error;
  }
}

function targetOf(link: string): string {
  try {
    return readlinkSync(link);
  } catch (error) {
    if (isOutOfReach(error)) return '';
    throw error;
  }
}

/** The path is gone, or is one that bookrunner could not open either. */
function isOutOfReach(error: unknown): boolean {
  return ['ENOENT', 'ENAMETOOLONG'].includes(errorCode(error) ?? '');
}
