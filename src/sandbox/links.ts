// bookrunner reads and writes a job's folders from outside the sandbox. A symbolic link left by the job could
// redirect that to any of the user's files, and a named pipe could block it.
import { chmodSync, type Dirent, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode } from '../support/errors.js';

// Cargo's `target` is exempt: build scripts make links there and need them later, and bookrunner writes nothing
// into it.
const CARGO_TARGET = 'target';

/** Runs `action`, then removes any links, pipes and other special files that it created in the folders. */
export async function guardingLinks<T>(folders: readonly string[], action: () => Promise<T>): Promise<T> {
  const before = new Map(folders.flatMap((folder) => specialFilesIn(folder)));
  try {
    return await action();
  } finally {
    for (const [path, target] of folders.flatMap((folder) => specialFilesIn(folder)))
      if (before.get(path) !== target) rmSync(path, { force: true });
  }
}

/** The path and link target of each special file. The target is empty for anything but a symbolic link. */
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
    // The job may have removed the permissions needed to list or clean the folder.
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
