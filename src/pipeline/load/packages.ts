// How a run's options and tools reach the Cargo packages of its books.
import { resolve } from 'node:path';
import type { Book } from '../../book/book.js';
import { featureFlagsOf } from '../../book/package.js';
import type { Cache } from '../../cache/cache.js';
import { Packages } from '../../cargo/packages.js';
import { baseEnvironment } from '../../config/environment.js';
import type { BookConfig, Config } from '../../config/schema.js';
import { SetupError } from '../../support/errors.js';
import { findProgram } from '../../support/find-program.js';
import { displayPath } from '../../support/paths.js';
import { createTool, DEFAULT_TOOL } from '../../tools/registry.js';
import type { PackageOptions, RunOptions } from '../options.js';

export function openPackages(config: Config, cache: Cache, options: RunOptions): Packages {
  const { signal, onProgress, cargoFlags = [], asCargo } = options;
  return new Packages({
    cache,
    signal,
    flags: cargoFlags,
    inPlace: asCargo !== undefined,
    env: baseEnvironment(config),
    onBuild: (manifest) =>
      onProgress?.({ done: 0, failed: 0, total: 1, id: `building ${displayPath(manifest)}` }),
    async defaultCompiler(env) {
      const { crateCompiler } = await createTool(DEFAULT_TOOL, config);
      if (crateCompiler) return crateCompiler(env);
      throw new SetupError(`a package needs the tool \`${DEFAULT_TOOL}\` to be a Rust compiler`);
    },
  });
}

/** Cargo builds with the compiler that `RUSTC` names, and only that one can use its crates. */
export function followCargosCompiler({ tools }: Config): void {
  const program = process.env.RUSTC && findProgram(process.env.RUSTC);
  if (program) tools[DEFAULT_TOOL] = { program, ...tools[DEFAULT_TOOL] };
}

/** The keys of every book that the options replace. */
export function packageSettingsOf(options: PackageOptions): BookConfig {
  const { edition, manifestPath, features, allFeatures, noDefaultFeatures } = options;
  return {
    ...(edition && { edition }),
    ...(manifestPath !== undefined && { manifest: resolve(manifestPath) }),
    ...(features && { features: [...features] }),
    ...(allFeatures && { 'all-features': true }),
    ...(noDefaultFeatures && { 'no-default-features': true }),
  };
}

/** The package options, written as command-line flags. */
export function packageFlagsOf(options: PackageOptions): string[] {
  const { edition, manifestPath } = options;
  return [
    ...(manifestPath === undefined ? [] : ['--manifest-path', displayPath(manifestPath)]),
    ...(edition === undefined ? [] : ['--edition', edition]),
    ...featureFlagsOf(packageSettingsOf(options)),
    ...(options.cargoFlags ?? []).map((flag) => flag.replace(/^--config=/, '--cargo-config=')),
  ];
}

/** Refuses flags for Cargo when no book has a package, as they would be silently ignored. */
export function refuseIdleCargoFlags(books: readonly Book[], options: PackageOptions): void {
  const [flag] = [...featureFlagsOf(packageSettingsOf(options)), ...(options.cargoFlags ?? [])];
  if (flag === undefined || books.length === 0 || books.some((book) => book.package)) return;
  throw new SetupError(
    `\`${flag}\` needs a package: name one with \`--manifest-path Cargo.toml\`, or with \`manifest\` on the book`,
  );
}

/** The folders whose files can change a result: the workspaces, their path dependencies, and the working folders. */
export async function foldersInUse({
  books,
  packages,
}: {
  books: Book[];
  packages: Packages;
}): Promise<string[]> {
  const workspaces = await Promise.all(
    books.flatMap((book) => (book.package ? packages.workspace(book.package) : [])),
  );
  const dependencies = workspaces.flatMap(({ members }) =>
    members.flatMap(({ dependencies }) => dependencies),
  );
  return [
    ...workspaces.map(({ root }) => root),
    ...dependencies.flatMap(({ path }) => path ?? []),
    ...books.flatMap(({ workingDir }) => workingDir ?? []),
    ...books.flatMap(({ libraryPaths }) => libraryPaths ?? []),
  ];
}
