// What a run depends on, as far as it is known at each step.
import { realpathSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { cacheFolder } from '../../cache/cache.js';
import { loadConfig } from '../../config/load.js';
import { hashOfFile } from '../../support/hash.js';
import { isFile, isFolder, resolveArgument } from '../../support/paths.js';
import type { Project } from '../load.js';
import type { RunOptions } from '../options.js';
import { type Accepts, Watcher, type WatcherEvents } from './watcher.js';

// A file that a run causes to be written, such as a log of its output, may still change this long after the run.
const AFTERMATH_MS = 250;

const SCRATCH_FOLDER = /^\/bookrunner-((docs|crates|calls)-)?[A-Za-z0-9]{6}\//;
const CHAPTER = /\.(md|mdx|markdown|html)$/i;
const isProps: Accepts = (path) => /\.(props|diff)$/i.test(path);

/** The watched inputs of a series of runs. */
export class Inputs {
  private readonly out: string;
  private readonly temporary = [tmpdir(), realpathSync(tmpdir())];
  private isLoading = false;
  private watcher?: Watcher;
  private packages: readonly string[] = [];
  private busyUntil = 0;
  private readonly seenWhileBusy = new Map<string, string | undefined>();

  constructor(
    private readonly options: RunOptions,
    private readonly events: WatcherEvents,
  ) {
    this.out = resolve(options.out ?? 'reports');
  }

  /** Forgets the last run's files. Each is watched again before it is read, so no change falls between. */
  beginRun(): void {
    const { config = 'bookrunner.toml', configs = 'configs', books = [] } = this.options;
    const previous = this.watcher;
    this.busyUntil = Infinity;
    this.isLoading = true;
    this.watcher = new Watcher(this.events, [this.out, cacheFolder()]);
    this.addFile(config);
    this.watcher.addTree(resolve(configs), isProps);
    for (const path of books.map(resolveArgument)) this.addFile(path);
    for (const manifest of namedManifests(this.options)) this.addPackage(dirname(manifest));
    for (const path of this.packages) this.addPackage(path);
    previous?.close();
  }

  /** Files that are read after the books are loaded are the run's own products, and no inputs. */
  noteRead(path: string): void {
    if (this.isLoading) this.addFile(path);
  }

  /** Watches for files that do not exist yet. The files that were read are watched already. */
  addProject({ books }: Project): void {
    this.isLoading = false;
    const namedFiles = (this.options.books ?? []).map(resolveArgument).filter(isFile);
    for (const { folder, chapters, manifest } of books) {
      const isOneFile = chapters.length === 1 && namedFiles.includes(join(folder, chapters[0]?.file ?? ''));
      if (!isOneFile && !isFile(join(folder, 'SUMMARY.md'))) this.watcher?.addTree(folder, this.isChapter);
      if (manifest !== undefined) this.addPackage(dirname(manifest));
    }
  }

  /** `packages` are the files and folders that Cargo and the tools read, if the run got far enough to know. */
  endRun(packages = this.packages): void {
    this.isLoading = false;
    this.packages = packages;
    for (const path of packages) this.addPackage(path);
    this.busyUntil = performance.now() + AFTERMATH_MS;
  }

  close(): void {
    this.watcher?.close();
  }

  /**
   * Skips bookrunner's own files: loading a package reads what rustc wrote, and a baseline may be the last run's
   * results.
   */
  private addFile(path: string): void {
    const file = resolve(path);
    const isOurs =
      this.temporary.some(
        (folder) => file.startsWith(folder) && SCRATCH_FOLDER.test(file.slice(folder.length)),
      ) ||
      file.startsWith(`${cacheFolder()}/`) ||
      file === join(this.out, 'results.json');
    if (!isOurs) this.watcher?.addFile(file);
  }

  private addPackage(path: string): void {
    if (!isFolder(path)) return this.addFile(path);
    this.watcher?.addTree(resolve(path), this.isUsersChange);
    if (isFile(join(path, 'Cargo.toml')))
      for (const file of cargoConfigsOf(resolve(path))) this.addFile(file);
  }

  private readonly isChapter: Accepts = (path) => CHAPTER.test(path) && this.isUsersChange(path);

  /** Examples and build scripts write files too, so during a run only a source whose content changed counts. */
  private readonly isUsersChange: Accepts = (path) => {
    if (performance.now() > this.busyUntil) {
      this.seenWhileBusy.delete(path);
      return true;
    }
    if (!/\.(rs|mdx?)$|\/Cargo\.toml$/.test(path) || !isFile(path)) return false;
    const [before, now] = [this.seenWhileBusy.get(path), hashOfFile(path)];
    this.seenWhileBusy.set(path, now);
    return now !== before;
  };
}

/** Where Cargo looks for its config: in the package's folder, in those above it, and in its home. */
function cargoConfigsOf(packageFolder: string): string[] {
  const folders = [process.env.CARGO_HOME ?? join(homedir(), '.cargo')];
  for (let above = packageFolder, below; above !== below; below = above, above = dirname(above))
    folders.push(join(above, '.cargo'));
  return folders.flatMap((folder) => [join(folder, 'config.toml'), join(folder, 'config')]);
}

/** The manifests are found without reading the books, which fails if their package does not build. */
function namedManifests({ books = [], config: file, manifestPath }: RunOptions): string[] {
  const paths = books.map(resolveArgument);
  try {
    const config = loadConfig(file);
    for (const [name, { path, manifest }] of Object.entries(config.books)) {
      if (books.length > 0 && !books.includes(name)) continue;
      paths.push(
        ...[path, manifest].flatMap((each) => (each === undefined ? [] : resolve(config.folder, each))),
      );
    }
  } catch {
    // The run reports a broken config.
  }
  return [...paths, resolve(manifestPath ?? '')].filter((path) => basename(path) === 'Cargo.toml');
}
