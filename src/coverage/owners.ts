// Decides which file each key of a profile means. A key is a path as the compiler saw it, from a folder that no file
// records: the workspace's under `cargo kani`, the user's under `kani`, and the output folder for our own.
import { dirname, isAbsolute, join, normalize, relative } from 'node:path';
import { groupBy } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, isInside } from '../support/paths.js';

export interface Evidence {
  /** The absolute path of the map. */
  map: string;
  /** Whether the map names this key's file, as ours do. Kani's name only the root file of each target. */
  isMapped: (key: string) => boolean;
  /** How many of the key's functions the file has where the results place them. */
  agreement: (key: string, file: string) => number;
}

interface Candidate {
  /** The folder that the key would start at. */
  base: string;
  file: string;
}

/** The one file of each key that has any. `listed` are absolute. Throws a `SetupError` if several fit equally. */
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

  // The keys of root files settle the folder. A module that is gone must not pass its results to a namesake elsewhere.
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
    // rustc names a module from its root's folder, even one that `#[path]` puts elsewhere.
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

/** Those with the highest first score, of these those with the highest second, and so on. */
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
