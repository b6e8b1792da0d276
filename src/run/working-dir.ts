// A program that runs in a folder of the user's may read any file there, so its result rests on all of them.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareText, once } from '../support/collections.js';
import { hashOf, hashOfFile, stampOf } from '../support/hash.js';
import type { Task } from './jobs.js';

// Not the user's own: version control, dependencies, and by their marker files Cargo's output and ours.
const SKIPPED_NAMES = ['.git', '.hg', '.jj', 'node_modules'];
const SKIPPED_MARKERS = ['CACHEDIR.TAG', 'bookrunner-files.json'];

// A smaller file counts by its content, so that one which an example writes again and again is no change.
const LARGEST_HASHED_BYTES = 1024 * 1024;

/** Gives each job that runs a program its book's working folder. `skipped` are other folders that we write to. */
export function supplyWorkingDirs(tasks: readonly Task[], skipped: readonly string[]): void {
  const stamps = new Map<string, string>();
  for (const { job } of tasks) {
    const path = job?.example.book.workingDir;
    if (job?.lastStage !== 'verify' || path === undefined) continue;
    job.workingDir = { path, stamp: once(stamps, path, () => stampOfFolder(path, skipped)) };
  }
}

function stampOfFolder(root: string, skipped: readonly string[]): string {
  const visited = new Set<string>();

  function stampsIn(folder: string): string[] {
    const real = realpathSync(folder);
    if (visited.has(real)) return [];
    visited.add(real);
    const names = readdirSync(folder).sort(compareText);
    if (folder !== root && names.some((name) => SKIPPED_MARKERS.includes(name))) return [];
    return [folder, ...names.flatMap((name) => stampsOf(folder, name))];
  }

  function stampsOf(folder: string, name: string): string[] {
    const path = join(folder, name);
    if (SKIPPED_NAMES.includes(name) || skipped.includes(path)) return [];
    try {
      const stats = statSync(path);
      if (stats.isDirectory()) return stampsIn(path);
      if (!stats.isFile()) return [path];
      return [
        stats.size > LARGEST_HASHED_BYTES ? stampOf(path) : `${path} ${stats.mode} ${hashOfFile(path)}`,
      ];
    } catch {
      return [`${path} cannot be read`];
    }
  }

  return hashOf(stampsIn(root).join('\n'));
}
