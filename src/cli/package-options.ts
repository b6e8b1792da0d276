import { type Command, Option } from 'commander';
import { EDITIONS } from '../model/edition.js';
import type { PackageOptions } from '../pipeline/options.js';
import { resolveArgument } from '../support/paths.js';

/** What commander makes of `addPackageOptions`. */
export type PackageFlags = Omit<PackageOptions, 'noDefaultFeatures'> & { defaultFeatures?: boolean };

export function addPackageOptions(command: Command): Command {
  return command
    .option('--manifest-path <file>', 'the Cargo.toml whose crates the examples may use', resolveArgument)
    .option('-F, --features <list>', 'features of the package to switch on (repeatable)', collectFeatures)
    .option('--all-features', 'switch on all features of the package')
    .option('--no-default-features', 'leave the default features of the package off')
    .addOption(new Option('--edition <year>', 'the edition of blocks that name none').choices(EDITIONS));
}

export function packageOptions(flags: PackageFlags): PackageOptions {
  const { manifestPath, edition, features, allFeatures, defaultFeatures } = flags;
  return { manifestPath, edition, features, allFeatures, noDefaultFeatures: defaultFeatures === false };
}

function collectFeatures(list: string, previous: readonly string[] = []): string[] {
  return [...previous, ...list.split(/[\s,]+/).filter(Boolean)];
}
