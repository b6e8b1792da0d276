import { type Command, Option } from 'commander';
import { EDITIONS } from '../../model/edition.js';
import type { PackageOptions } from '../../pipeline/options.js';
import { resolveArgument } from '../../support/paths.js';
import { collect } from './collect.js';

/** The parsed flags of `addPackageOptions`. */
export type PackageFlags = Omit<PackageOptions, 'noDefaultFeatures' | 'cargoFlags'> &
  Partial<Record<'package' | 'exclude' | 'target' | 'cargoConfig', string[]>> &
  Partial<Record<'profile' | 'targetDir', string>> &
  Partial<
    Record<
      | 'defaultFeatures'
      | 'workspace'
      | 'all'
      | 'release'
      | 'locked'
      | 'offline'
      | 'frozen'
      | 'ignoreRustVersion',
      boolean
    >
  >;

export function addPackageOptions(command: Command): Command {
  return command
    .option('--manifest-path <file>', 'the Cargo.toml whose crates the examples may use', resolveArgument)
    .option('-F, --features <list>', 'features of the package to switch on (repeatable)', collectFeatures)
    .option('--all-features', 'switch on all features of the package')
    .option('--no-default-features', 'leave the default features of the package off')
    .option('--workspace', 'select every member of the workspace')
    .addOption(new Option('--all').hideHelp())
    .option('-p, --package <spec>', 'select this package (repeatable)', collect)
    .option('--exclude <spec>', 'leave this package out of --workspace (repeatable)', collect)
    .option('-r, --release', 'build the crates with the release profile')
    .option('--profile <name>', 'build the crates with this profile')
    .option('--target <triple>', 'build for this target, and use its runner', collect)
    .option('--target-dir <dir>', 'where Cargo builds', resolveArgument)
    .option('--locked', 'fail if Cargo.lock would have to change')
    .option('--offline', 'keep Cargo off the network')
    .option('--frozen', 'both --locked and --offline')
    .option('--ignore-rust-version', 'ignore the rust-version of packages')
    .option('--cargo-config <key=value>', "Cargo's own --config (repeatable)", collect)
    .addOption(new Option('--edition <year>', 'the edition of blocks that name none').choices(EDITIONS));
}

export function packageOptions(flags: PackageFlags): PackageOptions {
  const { manifestPath, edition, features, allFeatures, defaultFeatures } = flags;
  const cargoFlags = cargoFlagsOf(flags);
  return {
    manifestPath,
    edition,
    features,
    allFeatures,
    noDefaultFeatures: defaultFeatures === false,
    cargoFlags,
  };
}

function cargoFlagsOf(flags: PackageFlags): string[] {
  const values = {
    workspace: flags.workspace ?? flags.all,
    package: flags.package,
    exclude: flags.exclude,
    release: flags.release,
    profile: flags.profile,
    target: flags.target?.map((target) => (target.endsWith('.json') ? resolveArgument(target) : target)),
    'target-dir': flags.targetDir,
    locked: flags.locked,
    offline: flags.offline,
    frozen: flags.frozen,
    'ignore-rust-version': flags.ignoreRustVersion,
    config: flags.cargoConfig?.map((setting) => (setting.includes('=') ? setting : resolveArgument(setting))),
  };
  return Object.entries(values).flatMap(([name, given]) =>
    [given ?? []].flat().map((value) => (value === true ? `--${name}` : `--${name}=${value}`)),
  );
}

function collectFeatures(list: string, previous: readonly string[] = []): string[] {
  return [...previous, ...list.split(/[\s,]+/).filter(Boolean)];
}
