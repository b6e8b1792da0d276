import { join } from 'node:path';
import { libraryOf } from '../cargo/cargo.js';
import type { PackageRequest } from '../cargo/crates.js';
import type { Packages } from '../cargo/packages.js';
import type { BookConfig } from '../config/schema.js';
import { asEdition, type Edition } from '../model/edition.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, isFolder } from '../support/paths.js';

/** `path` is a manifest or its folder. */
export function packageRequestOf(path: string, config: BookConfig): PackageRequest {
  const manifest = isFolder(path) ? join(path, 'Cargo.toml') : path;
  if (!isFile(manifest)) throw new SetupError(`the manifest \`${displayPath(manifest)}\` does not exist`);
  return { manifest, featureFlags: featureFlagsOf(config), env: config.env ?? {} };
}

/** The config's feature settings as flags, which Cargo and bookrunner both accept. */
export function featureFlagsOf(config: BookConfig): string[] {
  return [
    ...(config.features?.length ? ['--features', config.features.join()] : []),
    ...(config['all-features'] ? ['--all-features'] : []),
    ...(config['no-default-features'] ? ['--no-default-features'] : []),
  ];
}

/** The package's edition. For a workspace, undefined unless all members agree. */
export async function editionOfPackage(
  request: PackageRequest,
  packages: Packages,
): Promise<Edition | undefined> {
  const members = (await packages.workspace(request)).packages;
  const [edition, ...others] = new Set(members.map((member) => (libraryOf(member) ?? member).edition));
  return others.length === 0 ? asEdition(edition) : undefined;
}

export function checkedWorkingDir(folder: string | undefined): string | undefined {
  if (folder === undefined || isFolder(folder)) return folder;
  throw new SetupError(`the \`working-dir\` \`${displayPath(folder)}\` is not a folder`);
}
