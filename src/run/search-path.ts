// What a result depends on through the PATH, whose text differs between machines that have the same programs.
import { delimiter, isAbsolute, join } from 'node:path';
import type { Cache } from '../cache/cache.js';
import { digestOf } from '../cache/digest.js';
import { findProgramOn } from '../support/find-program.js';
import { hashOf } from '../support/hash.js';
import { entriesOf, realPathOf } from '../support/paths.js';

/** Equal for two PATHs on which every name leads to the same files, in the same order. */
export function programsOn(searchPath: string): string {
  const found = new Map<string, Set<string>>();
  const folders = searchPath.split(delimiter);
  for (const folder of new Set(folders.filter((folder) => isAbsolute(folder)).map(realPathOf))) {
    for (const [name, file] of filesIn(folder)) found.set(name, (found.get(name) ?? new Set()).add(file));
  }
  const programs = [...found].map(([name, files]) => [name, ...files].join('\0')).sort();
  // A relative folder starts wherever a job runs, so only the same text is known to find the same.
  return hashOf(programs.join('\n'), folders.every((folder) => isAbsolute(folder)) ? '' : searchPath);
}

/** Changes with the linker that rustc calls by default, and with one that its `flags` name. */
export function linkersOn(searchPath: string, flags: readonly string[], cache: Cache): string[] {
  const named = flags.flatMap((flag) => {
    const [, linker, flavour] = /linker=(.+)|-fuse-ld=(\S+)/.exec(flag) ?? [];
    return linker ?? (flavour === undefined ? [] : [flavour, `ld.${flavour}`]);
  });
  return ['cc', 'ld', ...named].map((name) => {
    const program = findProgramOn(searchPath, name);
    return program === undefined ? 'none' : digestOf(cache, program);
  });
}

function filesIn(folder: string): [name: string, file: string][] {
  return entriesOf(folder).map((entry) => {
    const path = join(folder, entry.name);
    return [entry.name, entry.isSymbolicLink() ? realPathOf(path) : path];
  });
}
