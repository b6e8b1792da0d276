import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const KEPT_BUILDS = 8;
// Another run may still be linking against a build that was used this recently.
const IN_USE_MS = 60 * 60 * 1000;

/** Where the crates under `key` are built: in the cache, or else in a temporary folder that is removed at exit. */
export function buildFolder(cacheFolder: string | undefined, key: string): string {
  try {
    if (cacheFolder !== undefined) return cachedFolder(join(cacheFolder, 'crates'), key);
  } catch {
    // A cache that cannot be written is only a miss.
  }
  const folder = mkdtempSync(join(tmpdir(), 'bookrunner-crates-'));
  process.once('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function cachedFolder(root: string, key: string): string {
  const folder = join(root, key);
  const now = new Date();
  mkdirSync(folder, { recursive: true });
  utimesSync(folder, now, now);
  const builds = readdirSync(root).map((name) => ({ name, used: statSync(join(root, name)).mtimeMs }));
  for (const { name, used } of builds.sort((a, b) => b.used - a.used).slice(KEPT_BUILDS)) {
    if (now.getTime() - used > IN_USE_MS) rmSync(join(root, name), { recursive: true, force: true });
  }
  return folder;
}
