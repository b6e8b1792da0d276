import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { capOutput } from '../support/capped-output.js';
import { hashOf, stampOf } from '../support/hash.js';
import { hostTarget } from '../support/host-target.js';
import { isInside } from '../support/paths.js';
import type { CrateCompiler, Crates } from './crates.js';
import { buildFolder } from './build-folder.js';
import { Cargo, type Package } from './cargo.js';
import { writeConsumer } from './consumer.js';

/** What a manifest offers to examples. */
export interface OpenPackage {
  /** The names that examples know the crates by. */
  names: string[];
  /** Gives what Cargo printed, if the crates do not build. */
  build(compiler: CrateCompiler): Promise<Crates | string>;
}

/** One line of `--message-format=json`. */
interface Message {
  reason: string;
  package_id?: string;
  target?: { kind: string[] };
  filenames?: string[];
  linked_paths?: string[];
}

/** Resolves the package's dependencies, and builds nothing yet. Throws a `SetupError` if Cargo cannot. */
export async function openPackage(
  manifest: string,
  compiler: CrateCompiler | undefined,
  { cacheFolder, signal }: { cacheFolder?: string; signal?: AbortSignal },
): Promise<OpenPackage> {
  const cargo = new Cargo(manifest, compiler, signal);
  const workspace = await cargo.metadata(manifest, '--no-deps');
  const own = workspace.packages.find(
    (member) => realpathSync(member.manifest_path) === realpathSync(manifest),
  );
  const key = hashOf(JSON.stringify([manifest, compiler?.path, compiler?.version, compiler?.flags])).slice(
    0,
    16,
  );
  const consumer = writeConsumer(buildFolder(cacheFolder, key), workspace, own);

  const { resolve } = await cargo.metadata(consumer, '--filter-platform', compiler?.target ?? hostTarget());
  const direct = (resolve?.nodes.find(({ id }) => id === resolve.root)?.deps ?? []).filter(({ dep_kinds }) =>
    dep_kinds.some(({ kind }) => kind !== 'build'),
  );
  return {
    names: direct.map(({ name }) => name),
    async build({ target, flags }) {
      const folder = join(dirname(consumer), 'target');
      // With `--target`, the tool's flags stay out of build scripts and proc macros, which a sanitizer would break.
      const { failed, stdout, stderr } = await cargo.run(
        [
          ...['build', '--manifest-path', consumer, '--examples', '--message-format=json-render-diagnostics'],
          ...['--target', target, '--target-dir', folder],
        ],
        {
          CARGO_BUILD_BUILD_DIR: folder,
          // A crate is checked as the example is, whatever a profile or `-O` would make of it.
          CARGO_PROFILE_DEV_OVERFLOW_CHECKS: 'true',
          CARGO_PROFILE_DEV_DEBUG_ASSERTIONS: 'true',
          ...(flags.length > 0 && { CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f') }),
        },
      );
      if (failed) return capOutput(stderr);
      const messages = stdout.split('\n').flatMap(readMessage);
      return { ...linkageOf(messages, direct, join(folder, target)), env: packageVariables(manifest, own) };
    },
  };
}

/** A proc macro can print among Cargo's own lines. */
function readMessage(line: string): Message[] {
  try {
    return line.startsWith('{"reason":') ? [JSON.parse(line) as Message] : [];
  } catch {
    return [];
  }
}

/** A package can be built twice, for a build script too. Examples get the build under `targetFolder`. */
function linkageOf(
  messages: readonly Message[],
  direct: readonly { name: string; pkg: string }[],
  targetFolder: string,
): Omit<Crates, 'env'> {
  const libraries = messages.flatMap(({ package_id, target, filenames = [] }) => {
    const file = target?.kind.includes('proc-macro')
      ? filenames.find((file) => /\.(so|dylib)$/.test(file))
      : filenames.find((file) => file.endsWith('.rlib') && isInside(file, targetFolder));
    const isConsumers = target?.kind.includes('example') || target?.kind.includes('custom-build');
    return file === undefined || isConsumers ? [] : [{ id: package_id, file }];
  });
  const externs = direct.flatMap(({ name, pkg }) => {
    const library = libraries.find(({ id }) => id === pkg);
    return library ? [`${name}=${library.file}`] : [];
  });
  const searched = new Set([
    ...libraries.map(({ file }) => `dependency=${dirname(file)}`),
    ...messages.flatMap(({ linked_paths = [] }) => linked_paths),
  ]);
  return {
    flags: [
      ...[...searched].sort().flatMap((path) => ['-L', path]),
      ...externs.flatMap((extern) => ['--extern', extern]),
    ],
    stamp: hashOf(...libraries.map(({ file }) => stampOf(file)).sort()),
  };
}

/** Proc macros and `env!` expect these, as Cargo sets them for a doctest. */
function packageVariables(manifest: string, own: Package | undefined): Crates['env'] {
  return {
    CARGO_MANIFEST_DIR: dirname(manifest),
    ...(own && { CARGO_PKG_NAME: own.name, CARGO_PKG_VERSION: own.version }),
  };
}
