// Sets up the sandbox of a run, and shows it the run's books and packages.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { Cache } from '../cache/cache.js';
import { baseEnvironment } from '../config/environment.js';
import type { BookConfig, Config } from '../config/schema.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFolder } from '../support/paths.js';
import { currentSandbox, setSandbox } from './current.js';
import { filesAbove, pathsOfPackage, pathsOfToolchain, pathsOfTools } from './needs.js';
import { Sandbox } from './sandbox.js';

// Paths of which the sandbox has its own version.
const VIRTUAL_PATH = /^\/(dev|proc)(\/|$)|^\/tmp$/;

/** Call this before anything starts a process. A config cannot switch off a sandbox that the options ask for. */
export function enterSandbox(config: Config, options: { sandbox?: boolean }): void {
  if (!options.sandbox && !config.sandbox) return setSandbox(undefined);
  const sandbox = new Sandbox(baseEnvironment(config));
  const asked = (config['sandbox-read'] ?? []).map((path) =>
    resolve(config.folder, path.replace(/^~(?=\/|$)/, homedir())),
  );
  const missing = asked.find((path) => !existsSync(path));
  if (missing !== undefined)
    throw new SetupError(`\`sandbox-read\`: \`${displayPath(missing)}\` does not exist`);
  const virtual = asked.find((path) => path === '/' || VIRTUAL_PATH.test(path));
  if (virtual !== undefined)
    throw new SetupError(`\`sandbox-read\`: the sandbox has its own \`${virtual}\`; name a folder of files`);
  sandbox.show(asked);
  const needed = [...pathsOfToolchain(), ...pathsOfTools(config)];
  sandbox.show(needed.filter((path) => !sandbox.holdsHome(path) && !VIRTUAL_PATH.test(path)));
  for (const program of ['rustc', 'rustup']) sandbox.showProgram(program);
  setSandbox(sandbox);
}

/**
 * Makes a book's folders readable. Only the user's arguments and config count: the book's own files cannot ask for
 * more.
 */
export function showBook({ path, config }: { path: string; config: BookConfig }): void {
  const sandbox = currentSandbox();
  if (!sandbox) return;
  const folder = isFolder(path) ? path : dirname(path);
  const root = dirname(filesAbove(folder, ['book.toml'])[0] ?? join(folder, 'book.toml'));
  const isTooWide = (each: string): boolean => sandbox.holdsHome(each) || VIRTUAL_PATH.test(each);
  // A single file needs its folder only for includes, so it is shown alone if the folder would expose too much.
  if (path !== folder && basename(path) !== 'book.toml' && isTooWide(folder)) sandbox.show([path]);
  else showFolders(sandbox, [isTooWide(root) ? folder : root]);
  showFolders(sandbox, [config['working-dir'] ?? [], config['library-path'] ?? []].flat());
}

export function showPackage(manifest: string): void {
  const sandbox = currentSandbox();
  if (!sandbox) return;
  const { folders, others } = pathsOfPackage(manifest);
  showFolders(sandbox, folders);
  sandbox.show(others);
}

function showFolders(sandbox: Sandbox, folders: readonly string[]): void {
  const home = folders.find((folder) => sandbox.holdsHome(folder) && !sandbox.sees(folder));
  if (home !== undefined) {
    throw new SetupError(
      `the sandbox would have to show \`${home}\`, and so all of your home folder; move the book into a folder of its own, or list that folder in \`sandbox-read\``,
    );
  }
  sandbox.show(folders);
}

/** A separate cache for sandboxed runs: results may differ there, and builds made there are untrusted. */
export function cacheFor(cache: Cache, config: Config): Cache {
  if (!currentSandbox()) return cache;
  const view = ['sandbox', JSON.stringify(config['sandbox-read'] ?? [])];
  return {
    folder: cache.folder && join(cache.folder, 'sandboxed'),
    get: (key) => cache.get([...view, ...key]),
    set: (key, value) => cache.set([...view, ...key], value),
    trim: () => cache.trim(),
  };
}
