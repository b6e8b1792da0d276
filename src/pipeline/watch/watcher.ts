import { type FSWatcher, watch } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode } from '../../support/errors.js';
import { entriesOf, isCacheFolder, isFile, isFolder, isInside, realPathOf } from '../../support/paths.js';

/** Chooses the files below a folder whose changes are reported. */
export type Accepts = (path: string) => boolean;

export interface WatcherEvents {
  onChange: (path: string) => void;
  /** The folder cannot be watched, as when the system allows no more watches. */
  onFault: (folder: string, code: string) => void;
}

// Hidden files, npm's packages, and the backups and write probes of editors.
const NOISE = /^[.#]|~$|\.(sw[a-z]|tmp|bak)$|___jb_\w+___$|^(4913|node_modules)$/;

/**
 * Reports changes to files and to the trees below folders, whether or not they exist yet. It watches the folders
 * that hold them: a watch on a file would be lost when an editor saves by renaming another over it.
 */
export class Watcher {
  private readonly watchers = new Map<string, FSWatcher | undefined>();
  /** The files and the roots of the trees, and every folder above them. */
  private readonly paths = new Set<string>();
  private readonly trees = new Map<string, Accepts[]>();

  /** Nothing in an `excluded` folder is part of a tree. */
  constructor(
    private readonly events: WatcherEvents,
    private readonly excluded: readonly string[],
  ) {}

  addFile(file: string): void {
    if (this.paths.has(file)) return;
    for (const path of new Set([file, realPathOf(file)])) {
      for (let above = path; !this.paths.has(above); above = dirname(above)) this.paths.add(above);
      let folder = dirname(path);
      while (!this.watchers.has(folder) && !isFolder(folder)) folder = dirname(folder);
      this.watch(folder);
    }
  }

  addTree(root: string, accepts: Accepts): void {
    this.addFile(root);
    const folders = isFolder(root) ? [root] : [];
    for (const folder of folders) {
      const known = this.trees.get(folder) ?? [];
      if (known.includes(accepts)) continue;
      this.trees.set(folder, [...known, accepts]);
      this.watch(folder);
      for (const entry of entriesOf(folder)) {
        const path = join(folder, entry.name);
        if (entry.isDirectory() && !this.isLeftOut(path)) folders.push(path);
      }
    }
  }

  close(): void {
    for (const watcher of this.watchers.values()) watcher?.close();
  }

  private watch(folder: string): void {
    if (this.watchers.has(folder)) return;
    let watcher: FSWatcher | undefined;
    try {
      watcher = watch(folder, (kind, name) => this.onEvent(folder, kind, name));
      watcher.on('error', () => this.events.onChange(folder));
    } catch (error) {
      if (errorCode(error) === 'ENOENT') this.events.onChange(folder);
      else this.events.onFault(folder, errorCode(error) ?? 'unknown');
    }
    this.watchers.set(folder, watcher);
  }

  private onEvent(folder: string, kind: 'rename' | 'change', name: string | null): void {
    // The folder itself was moved or removed. Its watch is dead, even if another is in its place.
    if (name === null || (kind === 'rename' && name === basename(folder) && !isFile(join(folder, name)))) {
      if (this.paths.has(folder)) return this.events.onChange(folder);
      this.watchers.get(folder)?.close();
      this.watchers.delete(folder);
      this.trees.delete(folder);
      return;
    }
    const path = join(folder, name);
    const isFolderNow = isFolder(path);
    if (isFolderNow && kind === 'change') return;
    if (this.paths.has(path)) return this.events.onChange(path);
    if (this.isLeftOut(path)) return;
    for (const accepts of this.trees.get(folder) ?? []) {
      // A folder that is moved in brings files that no event names.
      if (isFolderNow) this.addTree(path, accepts);
      const changed = isFolderNow ? this.filesBelow(path).find(accepts) : accepts(path) ? path : undefined;
      if (changed !== undefined) this.events.onChange(changed);
    }
  }

  private filesBelow(root: string): string[] {
    return [...this.trees.keys()]
      .filter((folder) => isInside(folder, root))
      .flatMap((folder) => entriesOf(folder).map(({ name }) => join(folder, name)))
      .filter((path) => isFile(path) && !this.isLeftOut(path));
  }

  private isLeftOut(path: string): boolean {
    return NOISE.test(basename(path)) || this.excluded.includes(path) || isBuildFolder(path);
  }
}

/** Cargo marks a build folder that it creates, whatever the name. A `target` elsewhere may be a module. */
function isBuildFolder(path: string): boolean {
  return isCacheFolder(path) || (basename(path) === 'target' && isFile(join(dirname(path), 'Cargo.toml')));
}
