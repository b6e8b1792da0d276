import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';

/** Where the user typed the command. `npm run` moves to the package's folder before it starts us. */
export function userFolder(): string {
  const { INIT_CWD, npm_package_json: manifest } = process.env;
  const movedByNpm = manifest !== undefined && dirname(manifest) === process.cwd();
  return movedByNpm && INIT_CWD ? INIT_CWD : process.cwd();
}

/** Resolves a path from the command line. One written in an npm script belongs to the package's folder. */
export function resolveArgument(path: string): string {
  const words = (process.env.npm_lifecycle_script ?? '').split(/[\s"'=]+/);
  return words.slice(1).includes(path) ? resolve(path) : resolve(userFolder(), path);
}

/** A path as messages show it: relative to the user's folder, unless that means climbing far out of it. */
export function displayPath(path: string): string {
  const shown = relative(userFolder(), path) || '.';
  return shown.startsWith(`..${sep}..`) ? resolve(path) : shown;
}

/** `path.relative` for two normalised paths. A path inside the folder, the usual case, is cut without parsing either. */
export function relativeTo(folder: string, path: string): string {
  return path.startsWith(folder + sep) ? path.slice(folder.length + 1) : relative(folder, path);
}

/** A folder counts as inside itself. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Whether a folder has the tag with which Cargo and other programs mark what they generate. */
export function isCacheFolder(path: string): boolean {
  return isFile(join(path, 'CACHEDIR.TAG'));
}

/** A folder that is missing or cannot be read counts as empty. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** The path with its links resolved, or as given if it does not exist. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Equal for names that some file system or keyboard would not tell apart. */
export function foldName(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** The absolute paths that a command's argument may name, also after an option, as in `--config=/a` or `@/a`. */
export function absolutePathsIn(argument: string): string[] {
  return [argument.slice(argument.indexOf('/')), ...argument.split(/[=,:]/)].filter((path) =>
    isAbsolute(path),
  );
}
