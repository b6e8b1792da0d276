// The unstable features that `cargo kani` takes from a package and its workspace.
import { dirname, join, resolve } from 'node:path';
import type { Book } from '../../book/book.js';
import { isFile } from '../../support/paths.js';
import { readTomlFile } from '../../support/toml-file.js';

export interface ManifestFeature {
  name: string;
  /** The manifest that enables it. */
  file: string;
}

const MANIFEST = 'Cargo.toml';

// By the book and not by its path, so that a book which is loaded again sees an edited manifest.
const known = new WeakMap<Book, ManifestFeature[]>();

/** The package has the last word. A manifest that cannot be read has none: Cargo reports that. */
export function featuresOfPackage(book: Book): ManifestFeature[] {
  const features = known.get(book) ?? (book.manifest === undefined ? [] : readFeatures(book.manifest));
  known.set(book, features);
  return features;
}

function readFeatures(manifest: string): ManifestFeature[] {
  const enabledBy = new Map<string, string>();
  for (const [file, section] of [
    [workspaceOf(manifest), 'workspace'],
    [manifest, 'package'],
  ] as const) {
    if (file === undefined) continue;
    const table = valueAt(file, section, 'metadata', 'kani', 'unstable');
    for (const [name, isEnabled] of Object.entries(isTable(table) ? table : {})) {
      if (isEnabled === true) enabledBy.set(name, file);
      else enabledBy.delete(name);
    }
  }
  return [...enabledBy].map(([name, file]) => ({ name, file }));
}

/** As Cargo finds it: the one that the package names, or the nearest that does not exclude the package. */
function workspaceOf(manifest: string): string | undefined {
  const named = valueAt(manifest, 'package', 'workspace');
  if (typeof named === 'string') return resolve(dirname(manifest), named, MANIFEST);
  for (let folder = dirname(manifest); ; folder = dirname(folder)) {
    const candidate = join(folder, MANIFEST);
    const workspace = valueAt(candidate, 'workspace');
    const lists = (paths: unknown): boolean =>
      Array.isArray(paths) && paths.some((path) => manifest.startsWith(`${resolve(folder, String(path))}/`));
    if (isTable(workspace) && (!lists(workspace.exclude) || lists(workspace.members))) return candidate;
    if (folder === dirname(folder)) return undefined;
  }
}

function valueAt(file: string, ...keys: string[]): unknown {
  const content = isFile(file) ? readTomlFile(file) : undefined;
  const root = content && content.error === undefined ? content.table : undefined;
  return keys.reduce<unknown>((value, key) => (isTable(value) ? value[key] : undefined), root);
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
