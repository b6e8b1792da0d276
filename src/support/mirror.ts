import { lstatSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { errorCode } from './errors.js';

/**
 * Makes `root` look like `/`, except for the files of `own`, which the caller then writes below it. The folders on
 * the way to those are real, and everything else in them is a link. Links from an earlier call are kept as they are.
 */
export function mirrorExcept(own: readonly string[], root: string): void {
  const folders = new Set(own.flatMap(foldersAbove));
  for (const path of [...folders, ...own]) {
    if (isLink(join(root, path))) rmSync(join(root, path));
    if (folders.has(path)) mkdirSync(join(root, path), { recursive: true });
  }
  for (const folder of folders) {
    const [real, mirrored] = [namesIn(folder), namesIn(join(root, folder))];
    for (const name of new Set([...real, ...mirrored])) {
      const path = join(folder, name);
      if (folders.has(path) || own.includes(path)) continue;
      if (!real.has(name)) rmSync(join(root, path), { recursive: true, force: true });
      else if (!mirrored.has(name)) link(path, join(root, path));
    }
  }
}

/** The folders are in order, from `/` down. */
function foldersAbove(path: string): string[] {
  return path === dirname(path) ? [] : [...foldersAbove(dirname(path)), dirname(path)];
}

function isLink(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}

function link(target: string, path: string): void {
  try {
    symlinkSync(target, path);
  } catch (error) {
    // Another run has just made the link.
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

function namesIn(folder: string): Set<string> {
  try {
    return new Set(readdirSync(folder));
  } catch {
    // The folder can be entered, but not listed.
    return new Set();
  }
}
