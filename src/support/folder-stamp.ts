// Values that change when the files in a folder do.
import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { compareText } from './collections.js';
import { stampOfStats } from './file-stamp.js';
import { hashOf } from './hash.js';
import { isFolder } from './paths.js';

// Folders that are not the user's own. Cargo's output and ours are recognised by a marker file.
const SKIPPED_NAMES = ['.git', '.hg', '.jj', 'node_modules'];
const SKIPPED_MARKERS = ['CACHEDIR.TAG', 'bookrunner-files.json'];

/** Hashes every file below `root`, apart from the `skipped` folders. `digestOf` identifies a file's content. */
export function stampOfTree(
  root: string,
  digestOf: (file: string) => string,
  skipped: readonly string[] = [],
): string {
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
      return [`${path} ${stats.mode} ${digestOf(path)}`];
    } catch {
      return [`${path} cannot be read`];
    }
  }

  return hashOf(stampsIn(root).join('\n'));
}

/** Hashes the names and stamps of the files in one folder. */
export function stampOfListing(folder: string): string {
  const stamps = (isFolder(folder) ? readdirSync(folder) : []).sort().map((name) => {
    const stats = statSync(join(folder, name), { throwIfNoEntry: false });
    return [name, stats && stampOfStats(stats)];
  });
  return hashOf(JSON.stringify(stamps));
}
