// Finds the crates that the arguments of `list --harnesses` name.
import { basename, dirname, join } from 'node:path';
import { packageRequestOf } from '../../book/package.js';
import { NO_CACHE } from '../../cache/cache.js';
import type { Package } from '../../cargo/cargo.js';
import { baseEnvironment } from '../../config/environment.js';
import { loadConfig } from '../../config/load.js';
import { distinctProblems, type Problem } from '../../model/problem.js';
import { enterSandbox, showBook } from '../../sandbox/setup.js';
import { SetupError } from '../../support/errors.js';
import { displayPath, isFile } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import { type ListedCrate, readCrates } from '../../tools/harnesses/listing/crates.js';
import {
  type CrateRoot,
  rootsOf,
  selectedMembers,
  type Selection,
} from '../../tools/harnesses/listing/roots.js';
import { createTool, DEFAULT_TOOL } from '../../tools/registry.js';
import type { LoadOptions } from '../options.js';
import { openPackages, packageSettingsOf } from '../load/packages.js';
import { settleProblems } from '../load/problems.js';

export type ListOptions = LoadOptions & Selection;

const MANIFEST = 'Cargo.toml';
const EDITION_OF_LONE_FILES = '2021';

export function isCratePath(path: string): boolean {
  return path.endsWith('.rs') || basename(path) === MANIFEST;
}

/** `paths` are manifests and Rust files. `documented` are those manifests whose doc comments may have harnesses. */
export async function listCrates(
  paths: readonly string[],
  options: ListOptions,
): Promise<{ crates: ListedCrate[]; documented: string[]; problems: Problem[] }> {
  if (paths.length === 0) return { crates: [], documented: [], problems: [] };
  const config = loadConfig(options.config);
  enterSandbox(config, options);
  for (const path of paths) showBook({ path, config: {} });
  const packages = openPackages(config, NO_CACHE, options);
  const problems: Problem[] = [];
  const membersOf = async (manifest: string): Promise<Package[]> =>
    selectedMembers(
      await packages.workspace(packageRequestOf(manifest, packageSettingsOf(options))),
      options.cargoFlags ?? [],
    );

  /** The root file of a target has the edition and features of its package. */
  async function rootOfFile(file: string): Promise<CrateRoot> {
    const { error } = readTextFile(file);
    if (error !== undefined) throw new SetupError(`\`${displayPath(file)}\` ${error}`);
    const manifest = manifestAbove(file);
    // A file can be listed even if Cargo cannot read the manifest that it happens to lie under.
    const members = manifest === undefined ? [] : await membersOf(manifest).catch(() => []);
    const owners = members.filter(({ targets }) => targets.some(({ src_path }) => src_path === file));
    const target =
      owners.length > 0 ? rootsOf(owners, options, []).find((root) => root.file === file) : undefined;
    const { edition = EDITION_OF_LONE_FILES, features = [], tests = false } = options;
    return target ?? { file, edition, features: [...features], isTest: tests };
  }

  const rootsByPath = new Map<string, CrateRoot[]>();
  for (const path of paths) {
    const isManifest = basename(path) === MANIFEST;
    rootsByPath.set(
      path,
      isManifest ? rootsOf(await membersOf(path), options, problems) : [await rootOfFile(path)],
    );
  }
  const roots = new Map([...rootsByPath.values()].flat().map((root) => [root.file, root]));
  const { crateCompiler } = await createTool(DEFAULT_TOOL, config);
  if (!crateCompiler)
    throw new SetupError(`a crate needs the tool \`${DEFAULT_TOOL}\` to be a Rust compiler`);
  const crates = await readCrates([...roots.values()], crateCompiler(baseEnvironment(config)), problems);

  const isDocumented = ({ file }: CrateRoot): boolean =>
    crates.some(({ root, documentsHarnesses }) => documentsHarnesses && root.file === file);
  return {
    crates,
    documented: paths.filter(
      (path) => basename(path) === MANIFEST && rootsByPath.get(path)?.some(isDocumented),
    ),
    problems: settleProblems(distinctProblems(problems), config.problems, options.denyWarnings),
  };
}

function manifestAbove(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  return isFile(join(folder, MANIFEST)) ? join(folder, MANIFEST) : manifestAbove(folder);
}
