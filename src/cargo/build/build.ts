// Has Cargo build what a package's doctests need, by `cargo test --doc` with a recorder in rustdoc's place.
import { join } from 'node:path';
import type { Cache } from '../../cache/cache.js';
import type { Environment } from '../../config/environment.js';
import { currentSandbox } from '../../sandbox/current.js';
import { capOutput } from '../../support/capped-output.js';
import { hashOf } from '../../support/hash.js';
import { isFile } from '../../support/paths.js';
import { type Cargo, libraryOf, type Workspace } from '../cargo.js';
import type { CrateCompiler, PackageRequest } from '../crates.js';
import { choosesPackages, hasFlag } from '../flags.js';
import { buildFolder } from './folder.js';
import { lockFileOf, redirectLockFile } from './lock-file.js';
import { readMessages, stampOfBuild, withBuildScriptVariables } from './messages.js';
import { recordCalls, type RustdocCall } from './recorder.js';
import { mirrorWorkspace } from './workspace-mirror.js';

export interface BuildContext {
  cache: Cache;
  signal?: AbortSignal;
  /** Called when Cargo starts to build, which may take minutes. */
  onBuild?: (manifest: string) => void;
}

export interface Built {
  compiler: CrateCompiler;
  /** The folder for bookrunner's own files. */
  folder: string;
  targetFolder: string;
  /** A call of rustdoc for each library that Cargo would test, and each target. */
  calls: RustdocCall[];
  /** The variables that Cargo ran with. They may hold secrets, so they go into no file and to no example. */
  cargoEnv: Environment;
  /** Changes with anything that was built. */
  stamp: string;
  errors?: undefined;
}

/** `errors` is what Cargo printed, if the crates do not build. */
export type Build = Built | { errors: string };

export async function buildPackage(
  cargo: Cargo,
  workspace: Workspace,
  request: PackageRequest,
  { cache, signal, onBuild }: BuildContext,
): Promise<Build> {
  const { compiler, flags, sharesBuild } = cargo;
  const key = hashOf(JSON.stringify([workspace.root, compiler.path, compiler.version, compiler.flags]));
  const folder = buildFolder(cache.folder, key.slice(0, 16));
  const sandbox = currentSandbox();
  sandbox?.show([folder]);
  const usesTargetFolder = sharesBuild || (compiler.isUsual && !sandbox && hasFlag(flags, '--target-dir'));
  const targetFolder = usesTargetFolder ? workspace.targetFolder : join(folder, 'target');
  const built = { compiler, folder, targetFolder, cargoEnv: cargo.env };
  const named = request.members === undefined && !choosesPackages(flags) ? workspace.packages : undefined;
  const lacksLibrary = named !== undefined && !named.some(libraryOf);
  if (lacksLibrary && workspace.isVirtual) return { ...built, calls: [], stamp: '' };

  const args = [
    ...['test', '--doc', '--message-format=json-render-diagnostics'],
    ...(request.members === 'all' || (named && workspace.isVirtual)
      ? ['--workspace']
      : (named ?? []).map(({ name, version }) => `--package=${name}@${version}`)),
    ...request.featureFlags,
    ...flags.filter((flag) => !hasFlag([flag], '--target-dir')),
    ...((await needsHostTarget(cargo, request)) ? ['--target', compiler.target] : []),
    ...['--target-dir', targetFolder],
  ];
  const settings = {
    CARGO_TERM_QUIET: 'false',
    ...(!usesTargetFolder && ownSettings(compiler, targetFolder)),
  };
  let isAnnounced = false;
  const announce = (): void => {
    if (!isAnnounced) onBuild?.(cargo.manifest);
    isAnnounced = true;
  };
  const run = ({ args: more = [], env = {}, mirror = '' }: Variation): ReturnType<typeof recordCalls> => {
    const all = [...args, ...more, '--manifest-path', mirror + cargo.manifest];
    return recordCalls(cargo, { args: all, env: { ...settings, ...env }, folder, mirror }, announce);
  };

  async function runWithoutWriting(): ReturnType<typeof recordCalls> {
    const mirrors = join(folder, 'mirror');
    if (lacksLibrary) return run({ mirror: mirrorWorkspace(workspace, mirrors, named[0]) });
    if (hasFlag(flags, '--locked', '--frozen')) return run({});
    if (isFile(lockFileOf(workspace)) || (await cargo.hasSetting('resolver.lockfile-path'))) {
      const ended = await run({ args: ['--locked'] });
      if (!ended.failed || !ended.stderr.includes('--locked was passed')) return ended;
    }
    const redirection = await redirectLockFile(cargo, workspace, join(folder, 'lock'));
    return run(redirection ?? { mirror: mirrorWorkspace(workspace, mirrors) });
  }

  const { failed, stdout, stderr, calls } = await (cargo.inPlace ? run({}) : runWithoutWriting());
  const messages = readMessages(stdout);
  if (failed && stderr.includes('error: no library targets found')) return { ...built, calls: [], stamp: '' };
  if (failed && messages.length === 0 && !signal?.aborted) throw cargo.refusal(stderr);
  if (failed) return { errors: capOutput(stderr.slice(Math.max(stderr.search(/^error/m), 0))) };
  return {
    ...built,
    calls: calls.map((call) => withBuildScriptVariables(call, messages)),
    stamp: stampOfBuild(messages, cache),
  };
}

interface Variation {
  args?: string[];
  env?: Environment;
  mirror?: string;
}

/** `--target` keeps `rustflags` from build scripts and proc macros, so it is added only where it must be. */
async function needsHostTarget(cargo: Cargo, { members }: PackageRequest): Promise<boolean> {
  if (hasFlag(cargo.flags, '--target')) return false;
  // A tool's sanitizer would break proc macros.
  if (cargo.compiler.flags.length > 0) return true;
  // The examples of Markdown run on this machine, whatever the package is usually built for.
  return members === undefined && (await cargo.hasSetting('build.target'));
}

/** Cargo's settings for a build in bookrunner's own folder. */
function ownSettings({ flags }: CrateCompiler, targetFolder: string): Environment {
  return {
    CARGO_BUILD_BUILD_DIR: targetFolder,
    // An incremental build gives other bytes for the same code.
    CARGO_INCREMENTAL: '0',
    // Debug information would slow down every link.
    CARGO_PROFILE_DEV_DEBUG: 'false',
    CARGO_PROFILE_TEST_DEBUG: 'false',
    ...(flags.length > 0 && { CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f') }),
  };
}
