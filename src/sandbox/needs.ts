// The paths that a toolchain, a tool and a package need to see.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Config } from '../config/schema.js';
import { PACKAGE_ROOT } from '../support/package.js';
import { absolutePathsIn, isFile, isFolder } from '../support/paths.js';
import { readTomlFile } from '../support/toml-file.js';

const MANIFEST = 'Cargo.toml';
const TOOLCHAIN_FILES = ['rust-toolchain', 'rust-toolchain.toml'];
const CARGO_CONFIGS = ['config', 'config.toml'];

function homeOf(variable: string, name: string): string {
  return resolve(process.env[variable] ?? join(homedir(), name));
}

/** The paths of the toolchain. Of Cargo's home only `bin` is included, because the rest holds registry tokens. */
export function pathsOfToolchain(): string[] {
  const rustup = homeOf('RUSTUP_HOME', '.rustup');
  const toolchains = join(rustup, 'toolchains');
  return [
    rustup,
    // A toolchain added by `rustup toolchain link` is a link to a folder elsewhere.
    ...(isFolder(toolchains) ? readdirSync(toolchains).map((name) => join(toolchains, name)) : []),
    join(homeOf('CARGO_HOME', '.cargo'), 'bin'),
    homeOf('KANI_HOME', '.kani'),
    ...filesAbove(process.cwd(), TOOLCHAIN_FILES),
    ...['runtime', 'dist'].map((name) => join(PACKAGE_ROOT, name)),
  ];
}

/** Every path that the config's tools mention, even inside an option such as `--rules=/a`. */
export function pathsOfTools({ tools, folder }: Config): string[] {
  return stringsIn(tools).flatMap((written) => {
    const text = written.replaceAll('{config-dir}', folder);
    const beside = resolve(folder, text);
    return [
      ...absolutePathsIn(text).map((path) => resolve(path)),
      ...(text.includes('/') && isFile(beside) ? [beside] : []),
    ];
  });
}

/** The package, its workspace, their path dependencies, Cargo's downloaded crates, and Cargo's config files. */
export function pathsOfPackage(manifest: string): { folders: string[]; others: string[] } {
  const manifests = new Set([manifest]);
  for (const each of manifests) {
    const folder = dirname(each);
    const workspace = filesAbove(folder, [MANIFEST]).find((file) => 'workspace' in tableOf(file));
    const named = packageFoldersIn(tableOf(each)).map((path) => resolve(folder, path, MANIFEST));
    for (const file of [workspace ?? each, ...named].filter(isFile)) manifests.add(file);
    for (const file of membersOf(each)) manifests.add(file);
  }
  const cargo = homeOf('CARGO_HOME', '.cargo');
  const settings = [...TOOLCHAIN_FILES, ...CARGO_CONFIGS.map((name) => `.cargo/${name}`)];
  return {
    folders: [...manifests].map((file) => dirname(file)),
    others: [
      ...['registry', 'git', ...CARGO_CONFIGS].map((name) => join(cargo, name)),
      ...filesAbove(dirname(manifest), settings),
    ],
  };
}

/**
 * The manifests of a workspace's members. Only `folder/*` globs are expanded. Members matched by other globs are
 * visible with the workspace, but their path dependencies outside it are not.
 */
function membersOf(manifest: string): string[] {
  const { workspace } = tableOf(manifest) as { workspace?: { members?: unknown } };
  return stringsIn(workspace?.members)
    .map((member) => resolve(dirname(manifest), member))
    .flatMap((path) => {
      const parent = dirname(path);
      return path.endsWith('/*') && isFolder(parent)
        ? readdirSync(parent).map((name) => join(parent, name))
        : [path];
    })
    .map((folder) => join(folder, MANIFEST))
    .filter(isFile);
}

/** The `path` of each dependency or patch, and `package.workspace`. */
function packageFoldersIn(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    typeof inner === 'string' && (key === 'path' || key === 'workspace') ? [inner] : packageFoldersIn(inner),
  );
}

function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(stringsIn) : [];
}

function tableOf(file: string): Record<string, unknown> {
  const toml = readTomlFile(file);
  return toml.error === undefined ? toml.table : {};
}

/**
 * The files with these names in the folder and its ancestors, nearest first. Symbolic links are skipped, because a
 * book could point one anywhere.
 */
export function filesAbove(folder: string, names: readonly string[]): string[] {
  const own = names
    .filter(
      (name) =>
        existsSync(join(folder, name)) &&
        realpathSync(join(folder, name)) === join(realpathSync(folder), name),
    )
    .map((name) => join(folder, name));
  return folder === dirname(folder) ? own : [...own, ...filesAbove(dirname(folder), names)];
}
