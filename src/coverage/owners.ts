// Resolves each key of a profile to a source file. A key is a path relative to the compiler's working folder, which is
// not recorded: the workspace under `cargo kani`, the user's folder under `kani`, and the output folder for
// bookrunner's own files.
import { dirname, isAbsolute, join, normalize, relative } from 'node:path';
import { groupBy } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, isInside } from '../support/paths.js';

export interface Evidence {
  /** The absolute path of the map. */
  map: string;
  /** Whether the map lists this key's file. bookrunner's maps list every file, and Kani's only each target's root. */
  isMapped: (key: string) => boolean;
  /** The number of the key's functions that the file defines at the recorded positions. */
  agreement: (key: string, file: string) => number;
}

interface Candidate {
  /** The folder that the key would be relative to. */
  base: string;
  file: string;
}

/**
 * Maps each key to its file, if it has one. `listed` holds absolute paths. Throws a `SetupError` if a key is
 * ambiguous.
 */
export function filesOfKeys(
  keys: readonly string[],
  listed: readonly string[],
  evidence: Evidence,
): Map<string, string> {
  const isListed = new Set(listed);
  const endings = listed.flatMap((file) => foldersAbove(file).map((base) => ({ base, file })));
  const byEnding = groupBy(endings, ({ base, file }) => relative(base, file));
  const bases = [...new Set(endings.map(({ base }) => base))];
  const climb = commonClimb(keys.filter((key) => !isAbsolute(key)));

  function candidatesOf(key: string): Candidate[] {
    if (isAbsolute(key) && (isListed.has(normalize(key)) || isFile(key)))
      return [{ base: '/', file: normalize(key) }];
    const path = normalize(key).slice(isAbsolute(key) ? 1 : climb.length);
    if (evidence.isMapped(key) || isAbsolute(key)) return byEnding.get(path) ?? [];
    return bases
      .map((base) => ({ base, file: join(base, path) }))
      .filter(({ file }) => isListed.has(file) || isFile(file));
  }

  const candidates = new Map(keys.map((key) => [key, candidatesOf(key)]));
  const keysByBase = groupBy([...candidates.values()].flat(), ({ base }) => base);
  const choose = (key: string, among: Candidate[]): Candidate[] =>
    best(among, [
      ({ file }) => evidence.agreement(key, file),
      ({ file }) => Number(isListed.has(file)),
      ({ base }) => keysByBase.get(base)?.length ?? 0,
      // Kani writes the map within the workspace.
      ({ base }) => Number(isInside(evidence.map, base)),
    ]);

  // The keys of crate roots decide the base folder, so that a deleted module's results cannot go to a file of the same
  // name elsewhere.
  const chosen = new Map([...candidates].map(([key, among]) => [key, choose(key, among)]));
  const isRoot = (key: string): boolean =>
    !isAbsolute(key) && (chosen.get(key) ?? []).some(({ file }) => isListed.has(file));
  const settled = new Set(
    keys
      .filter(isRoot)
      .flatMap((key) => chosen.get(key) ?? [])
      .map(({ base }) => base),
  );
  const rootFolders = [...new Set(listed.map((file) => dirname(file)))];
  for (const key of keys.filter((key) => !isAbsolute(key) && !isRoot(key))) {
    // A module's key starts with its crate root's folder, even if `#[path]` puts the file elsewhere.
    const isModule = ({ base }: Candidate): boolean =>
      settled.size > 0
        ? settled.has(base)
        : rootFolders.some((folder) => `${base}/${key.slice(climb.length)}`.startsWith(`${folder}/`));
    chosen.set(key, choose(key, candidates.get(key)?.filter(isModule) ?? []));
  }

  return new Map(
    [...chosen].flatMap(([key, among]): [string, string][] => {
      const files = [...new Set(among.map(({ file }) => file))];
      if (files.length <= 1) return files.map((file) => [key, file]);
      const names = files.map((file) => `\`${displayPath(file)}\``).join(' or ');
      throw new SetupError(
        `the results for \`${key}\` are ambiguous: they may belong to ${names}; remove the other packages from \`${displayPath(evidence.map)}\``,
      );
    }),
  );
}

/** The items with the highest first score. Each later score breaks the remaining ties. */
function best<T>(items: T[], scores: ((item: T) => number)[]): T[] {
  return scores.reduce((left, score) => {
    if (left.length <= 1) return left;
    const values = left.map(score);
    return left.filter((_, index) => values[index] === Math.max(...values));
  }, items);
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** The `../` steps that all paths begin with. */
function commonClimb(paths: readonly string[]): string {
  let climb = '';
  while (paths.length > 0 && paths.every((path) => normalize(path).startsWith(`${climb}../`))) climb += '../';
  return climb;
}
