// What a run depends on, as far as it is known at each step.
import { basename, dirname, join, resolve } from 'node:path';
import { cacheFolder } from '../../cache/cache.js';
import { hashOfFile } from '../../support/hash.js';
import { isFile, isFolder, resolveArgument } from '../../support/paths.js';
import type { Project } from '../load.js';
import type { RunOptions } from '../options.js';
import { type Accepts, Watcher, type WatcherEvents } from './watcher.js';

// What a run sets off, such as a log that its output is piped to, may still be written this long after it.
const AFTERMATH_MS = 250;

const isChapter: Accepts = (path) => /\.(md|mdx|markdown|html)$/i.test(path);
const isProps: Accepts = (path) => /\.(props|diff)$/i.test(path);

/** The watched inputs of a series of runs. */
export class Inputs {
  private watcher?: Watcher;
  private packages: readonly string[] = [];
  private busyUntil = 0;
  private readonly seenWhileBusy = new Map<string, string | undefined>();

  constructor(
    private readonly options: RunOptions,
    private readonly events: WatcherEvents,
  ) {}

  /** Forgets the last run's files. Each is watched again before it is read, so no change falls between. */
  beginRun(): void {
    const { out = 'reports', config = 'bookrunner.toml', configs = 'configs', books = [] } = this.options;
    const previous = this.watcher;
    this.busyUntil = Infinity;
    this.watcher = new Watcher(this.events, [resolve(out), cacheFolder()]);
    this.addFile(config);
    this.watcher.addTree(resolve(configs), isProps);
    for (const path of books.map(resolveArgument)) {
      this.addFile(path);
      if (basename(path) === 'Cargo.toml') this.addPackage(dirname(path));
    }
    if (this.options.manifestPath !== undefined) this.addPackage(dirname(this.options.manifestPath));
    for (const path of this.packages) this.addPackage(path);
    previous?.close();
  }

  addFile(path: string): void {
    this.watcher?.addFile(resolve(path));
  }

  /** The files that were read are watched by now. This adds those that may yet appear. */
  addProject({ books }: Project): void {
    const namedFiles = (this.options.books ?? []).map(resolveArgument).filter(isFile);
    for (const { folder, manifest, chapters } of books) {
      const isOneFile = chapters.length === 1 && namedFiles.includes(join(folder, chapters[0]?.file ?? ''));
      if (!isOneFile && !isFile(join(folder, 'SUMMARY.md'))) this.watcher?.addTree(folder, isChapter);
      if (manifest !== undefined) this.addPackage(dirname(manifest));
    }
  }

  /** `packages` are the files and folders that Cargo and the tools read, if the run got far enough to know. */
  endRun(packages = this.packages): void {
    this.packages = packages;
    for (const path of packages) this.addPackage(path);
    this.busyUntil = performance.now() + AFTERMATH_MS;
  }

  close(): void {
    this.watcher?.close();
  }

  private addPackage(path: string): void {
    if (isFolder(path)) this.watcher?.addTree(resolve(path), this.isPackageInput);
    else this.addFile(path);
  }

  /** Examples and build scripts write in a package too. So during a run only a new text in a source counts. */
  private readonly isPackageInput: Accepts = (path) => {
    if (performance.now() > this.busyUntil) {
      this.seenWhileBusy.delete(path);
      return true;
    }
    if (!/\.(rs|md)$|\/Cargo\.toml$/.test(path) || !isFile(path)) return false;
    const [before, now] = [this.seenWhileBusy.get(path), hashOfFile(path)];
    this.seenWhileBusy.set(path, now);
    return now !== before;
  };
}
