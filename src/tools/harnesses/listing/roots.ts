// Finds the crates of a package that `cargo kani` compiles, and their features.
import { dirname } from 'node:path';
import type { Package, Workspace } from '../../../cargo/cargo.js';
import { flagsNamed, hasFlag } from '../../../cargo/flags.js';
import { type Problem, warningAt } from '../../../model/problem.js';
import { SetupError } from '../../../support/errors.js';
import { readKaniSettings } from '../manifest.js';

export interface CrateRoot {
  /** Absolute. */
  file: string;
  edition: string;
  features: string[];
  /** The crate is compiled with `--test`. */
  isTest: boolean;
  /** Absent for a file that is not a target of a package. */
  packageFolder?: string;
}

export interface Selection {
  features?: readonly string[];
  allFeatures?: boolean;
  noDefaultFeatures?: boolean;
  /** As `cargo kani --tests`. */
  tests?: boolean;
}

const VERIFIED_KINDS = ['bin', 'cdylib', 'dylib', 'lib', 'rlib', 'staticlib'];

/** The members that `--workspace`, `--package` and `--exclude` select. Only plain package names are understood. */
export function selectedMembers({ members, packages }: Workspace, flags: readonly string[]): Package[] {
  const named = (option: string): Package[] =>
    flagsNamed(flags, option).map((flag) => {
      const member = members.find(({ name }) => flag === `${option}=${name}`);
      if (member) return member;
      throw new SetupError(`\`${flag}\` names no member of the workspace`);
    });
  const [chosen, excluded] = [named('--package'), named('--exclude')];
  const all = hasFlag(flags, '--workspace') ? members : chosen.length > 0 ? chosen : packages;
  return all.filter((member) => !excluded.includes(member));
}

/** The libraries and binaries of the packages, and with `tests` their integration tests. */
export function rootsOf(packages: readonly Package[], given: Selection, problems: Problem[]): CrateRoot[] {
  const unknown = given.features?.find(
    (name) => !name.includes('/') && !packages.some(({ features }) => Object.hasOwn(features, name)),
  );
  if (unknown !== undefined) throw new SetupError(`no selected package has the feature \`${unknown}\``);

  return packages.flatMap((member) => {
    const selection = withManifestFlags(given, member.manifest_path, problems);
    const features = enabledFeatures(member, selection);
    const isTest = selection.tests ?? false;
    return member.targets.flatMap(({ kind, edition, src_path: file, 'required-features': required = [] }) => {
      if (!kind.some((kind) => VERIFIED_KINDS.includes(kind) || (isTest && kind === 'test'))) return [];
      const lacking = required.find((name) => !name.includes('/') && !features.includes(name));
      if (lacking === undefined)
        return { file, edition, features, isTest, packageFolder: dirname(member.manifest_path) };
      const message = `this target is not listed, as it needs \`--features ${lacking}\``;
      problems.push(warningAt({ file }, 'unlisted-harness', message));
      return [];
    });
  });
}

function withManifestFlags(given: Selection, manifest: string, problems: Problem[]): Selection {
  const settings = readKaniSettings(manifest);
  problems.push(...settings.problems);
  const words = [...settings.selection.values()].flat();
  const features = (settings.selection.get('features') ?? []).filter((word) => word !== '--features');
  return {
    features: [...(given.features ?? []), ...features.flatMap((list) => list.split(/[\s,]+/))],
    allFeatures: given.allFeatures || words.includes('--all-features'),
    noDefaultFeatures: given.noDefaultFeatures || words.includes('--no-default-features'),
    tests: given.tests || words.includes('--tests'),
  };
}

/** Resolves features without Cargo, which would first fetch every dependency although a listing needs none. */
function enabledFeatures({ name, features }: Package, selection: Selection): string[] {
  if (selection.allFeatures) return Object.keys(features);
  const asked = (selection.features ?? []).map((feature) =>
    feature.startsWith(`${name}/`) ? feature.slice(name.length + 1) : feature,
  );
  const enabled = new Set([...asked, ...(selection.noDefaultFeatures ? [] : ['default'])]);
  for (const feature of enabled) {
    // `serde/std` also enables the feature `serde`, and `serde?/std` does not.
    const implied = Object.hasOwn(features, feature) ? features[feature] : feature.split('/', 1);
    for (const each of implied ?? []) enabled.add(each);
  }
  return [...enabled].filter((feature) => Object.hasOwn(features, feature));
}
