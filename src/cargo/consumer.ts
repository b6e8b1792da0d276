// Cargo never builds in the user's package, where it would write `Cargo.lock` and `target/`. It builds a consumer:
// an empty package of ours that depends on theirs, and on all that theirs depends on, as a doctest does.
import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { stringify } from 'smol-toml';
import { writeAtomically } from '../support/atomic-write.js';
import { hashOf, hashOfFile } from '../support/hash.js';
import { isFile } from '../support/paths.js';
import { readTomlFile } from '../support/toml-file.js';
import type { Dependency, Metadata, Package } from './cargo.js';

type Table = Record<string, unknown>;

const LIBRARY_KINDS = ['lib', 'rlib', 'dylib', 'proc-macro'];

/** Writes the consumer of `own`, or of every member if the workspace has no package of its own. Returns its manifest. */
export function writeConsumer(folder: string, workspace: Metadata, own: Package | undefined): string {
  const manifest = join(folder, 'Cargo.toml');
  update(manifest, stringify(consumerManifest(workspace, own)));
  update(join(folder, 'empty.rs'), '');

  // Cargo adds the consumer to our copy of the lock file, which is therefore renewed only when theirs changes.
  const lock = join(workspace.workspace_root, 'Cargo.lock');
  const locked = isFile(lock) ? readFileSync(lock, 'utf8') : undefined;
  const original = join(folder, 'Cargo.lock.original');
  if (locked !== undefined && hashOfFile(original) !== hashOfFile(lock)) {
    writeAtomically(join(folder, 'Cargo.lock'), locked);
    writeAtomically(original, locked);
  }
  return manifest;
}

/** A new time stamp would make Cargo rebuild. */
function update(path: string, content: string): void {
  if (hashOfFile(path) !== hashOf(Buffer.from(content))) writeAtomically(path, content);
}

export function consumerManifest(workspace: Metadata, own: Package | undefined): Table {
  const rootFolder = workspace.workspace_root;
  const file = readTomlFile(join(rootFolder, 'Cargo.toml'));
  const root = file.error === undefined ? file.table : {};
  const manifest: Table = {
    package: {
      name: 'bookrunner-examples',
      version: '0.0.0',
      edition: '2018',
      resolver: resolverOf(root, workspace),
    },
    workspace: {},
    lib: { path: 'empty.rs' },
    // Only a test or an example makes Cargo build the dev-dependencies.
    example: [{ name: 'examples', path: 'empty.rs', 'crate-type': ['lib'] }],
    features: own?.features ?? {},
    profile: { dev: { debug: false, incremental: false } },
    patch: withAbsolutePaths(root.patch, rootFolder),
    replace: withAbsolutePaths(root.replace, rootFolder),
  };
  for (const { name, manifest_path, targets } of own ? [own] : workspace.packages) {
    if (targets.some(({ kind }) => kind.some((kind) => LIBRARY_KINDS.includes(kind)))) {
      tableAt(manifest, 'dependencies')[name] = { path: dirname(manifest_path) };
    }
  }
  for (const dependency of own?.dependencies ?? []) {
    const { kind, target, rename, name } = dependency;
    const platform = target === null ? manifest : tableAt(tableAt(manifest, 'target'), target);
    tableAt(platform, kind === null ? 'dependencies' : `${kind}-dependencies`)[rename ?? name] =
      entryOf(dependency);
  }
  return manifest;
}

function entryOf(dependency: Dependency): Table {
  const { name, rename, req, features, optional, path, registry, source } = dependency;
  return {
    package: rename === null ? undefined : name,
    // A `*` would rule out a pre-release, which a bare path or git dependency allows.
    version: req === '*' && (path !== undefined || source?.startsWith('git+')) ? undefined : req,
    'default-features': dependency.uses_default_features,
    features,
    optional: optional || undefined,
    ...(path === undefined ? remoteOf(source, registry) : { path }),
  };
}

function remoteOf(source: string | null, registry: string | null): Table {
  if (!source?.startsWith('git+')) return { 'registry-index': registry ?? undefined };
  const [git, query] = source.slice('git+'.length).replace(/#.*/, '').split('?');
  return { git, ...Object.fromEntries(new URLSearchParams(query?.replaceAll('+', '%2B'))) };
}

/** The resolver decides which features are on, and only the root of a workspace chooses it. */
function resolverOf(root: Table, { packages, workspace_root }: Metadata): unknown {
  const named = tableAt(root, 'workspace').resolver ?? tableAt(root, 'package').resolver;
  const edition =
    packages.find(({ manifest_path }) => dirname(manifest_path) === workspace_root)?.edition ?? '2015';
  return named ?? (edition >= '2024' ? '3' : edition >= '2021' ? '2' : '1');
}

function withAbsolutePaths(value: unknown, folder: string): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, inner]) => [
      key,
      key === 'path' && typeof inner === 'string' ? resolve(folder, inner) : withAbsolutePaths(inner, folder),
    ]),
  );
}

function tableAt(table: Table, key: string): Table {
  return (table[key] ??= {}) as Table;
}
