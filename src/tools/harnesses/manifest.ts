// The unstable features and flags that `cargo kani` takes from a package and its workspace.
import { dirname, join, resolve } from 'node:path';
import type { Book } from '../../book/book.js';
import { errorAt, type Problem } from '../../model/problem.js';
import { isFile } from '../../support/paths.js';
import { lineOfKey, readTomlFile } from '../../support/toml-file.js';

export interface KaniSettings {
  /** The unstable features, each with the manifest that enables it. */
  features: { name: string; file: string }[];
  /** The flags for an example's harnesses, with any `--cbmc-args` last. */
  flags: string[];
  /** The flags that select what `cargo kani` builds, by their key in the manifest. */
  selection: Map<string, string[]>;
  problems: Problem[];
}

interface Entry {
  name: string;
  value: unknown;
  file: string;
}

const MANIFEST = 'Cargo.toml';

// Flags that select among the package's own targets and harnesses, and so do not apply to examples.
const SELECTING = [
  ...['all-features', 'default-features', 'features', 'no-default-features'],
  ...['bin', 'bins', 'exclude', 'lib', 'manifest-path', 'package', 'tests', 'workspace'],
  ...['exact', 'harness'],
];

// Keyed by the book, not its path, so that reloading a book picks up an edited manifest.
const known = new WeakMap<Book, KaniSettings>();

export function settingsOfPackage(book: Book): KaniSettings | undefined {
  if (book.manifest !== undefined && !known.has(book)) known.set(book, readKaniSettings(book.manifest));
  return known.get(book);
}

/** A manifest that cannot be read has no settings: Cargo reports that. */
export function readKaniSettings(manifest: string): KaniSettings {
  const features = entriesOf(manifest, 'unstable').filter(({ value }) => value === true);
  const settings: KaniSettings = { features, flags: [], selection: new Map(), problems: [] };
  const cbmcArgs: string[] = [];
  for (const entry of entriesOf(manifest, 'flags')) {
    const { name, value, file } = entry;
    const words = wordsOf(entry);
    if (!words) {
      const message = `Kani refuses this value of \`${name}\`; give a string such as "4", a list of strings, or \`true\``;
      settings.problems.push(errorAt({ file, line: lineOfKey(file, name) ?? 1 }, 'bad-kani-flag', message));
    } else if (name === 'unstable') {
      features.push(...[value].flat().map((feature) => ({ name: String(feature), value, file })));
    } else if (SELECTING.includes(name)) settings.selection.set(name, words);
    else (name === 'cbmc-args' ? cbmcArgs : settings.flags).push(...words);
  }
  settings.flags.push(...cbmcArgs);
  return settings;
}

/** The entries of one of Kani's metadata tables. The package overrides the workspace, key by key. */
function entriesOf(manifest: string, tableName: string): Entry[] {
  const entries = new Map<string, Entry>();
  for (const [file, ...keys] of [
    [workspaceOf(manifest), 'workspace', 'metadata'],
    [manifest, 'package', 'metadata'],
    [manifest],
  ] as const) {
    if (file === undefined) continue;
    const table = valueAt(file, ...keys, 'kani', tableName);
    for (const [name, value] of Object.entries(isTable(table) ? table : {}))
      entries.set(name, { name, value, file });
  }
  return [...entries.values()];
}

/** The entry as command-line arguments. Undefined if Kani would refuse it. */
function wordsOf({ name, value }: Entry): string[] | undefined {
  if (typeof value === 'boolean') {
    if (name === 'cbmc-args' || (!value && name.startsWith('no-'))) return undefined;
    return [value ? `--${name}` : `--no-${name}`];
  }
  const values: unknown[] = [value].flat();
  if (!values.every((each): each is string => typeof each === 'string')) return undefined;
  return name === 'cbmc-args' ? ['--cbmc-args', ...values] : values.flatMap((each) => [`--${name}`, each]);
}

/** The workspace's manifest, found as Cargo does: the one named, or the nearest that does not exclude the package. */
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
