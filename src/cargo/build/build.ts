// Has Cargo build what a package's doctests need, by `cargo test --doc` with a recorder in rustdoc's place.
import { join } from 'node:path';
import { capOutput } from '../../support/capped-output.js';
import { hashOf } from '../../support/hash.js';
import { type Cargo, libraryOf, type Workspace } from '../cargo.js';
import type { CrateCompiler } from '../crates.js';
import { buildFolder } from './folder.js';
import { readMessages, stampOfBuild } from './messages.js';
import { recordCalls, type RustdocCall } from './recorder.js';
import { mirrorWorkspace, needsMirror } from './workspace-mirror.js';

export interface BuildContext {
  cacheFolder?: string;
  signal?: AbortSignal;
  /** Cargo has something to build, which may take minutes. */
  onBuild?: (manifest: string) => void;
}

export interface Built {
  compiler: CrateCompiler;
  folder: string;
  /** One for each library of the packages. */
  calls: RustdocCall[];
  /** Changes with anything that was built. */
  stamp: string;
  errors?: undefined;
}

/** `errors` is what Cargo printed, if the crates do not build. */
export type Build = Built | { errors: string };

export async function buildPackage(
  cargo: Cargo,
  workspace: Workspace,
  featureFlags: string[],
  { cacheFolder, signal, onBuild }: BuildContext,
): Promise<Build> {
  const { compiler } = cargo;
  const key = hashOf(JSON.stringify([workspace.root, compiler.path, compiler.version, compiler.flags]));
  const folder = buildFolder(cacheFolder, key.slice(0, 16));
  if (workspace.isVirtual && !workspace.packages.some(libraryOf))
    return { compiler, folder, calls: [], stamp: '' };

  let isAnnounced = false;
  const announce = (): void => {
    if (!isAnnounced) onBuild?.(cargo.manifest);
    isAnnounced = true;
  };
  const run = (mirror = ''): ReturnType<typeof recordCalls> => {
    const args = [
      ...['test', '--doc', '--manifest-path', mirror + cargo.manifest, ...(mirror ? [] : ['--locked'])],
      ...selectionOf(workspace),
      ...featureFlags,
      // With `--target`, the tool's flags stay out of build scripts and proc macros, which a sanitizer would break.
      ...['--target', compiler.target, '--target-dir', join(folder, 'target')],
      '--message-format=json-render-diagnostics',
    ];
    return recordCalls(cargo, { args, env: settingsOf(compiler, folder), folder, mirror }, announce);
  };
  let ended = needsMirror(workspace) ? undefined : await run();
  // The lock file is out of date, and Cargo may update only our copy.
  if (!ended || (ended.failed && ended.stderr.includes('--locked was passed'))) {
    ended = await run(mirrorWorkspace(workspace, join(folder, 'mirror')));
  }

  const { failed, stdout, stderr, calls } = ended;
  const messages = readMessages(stdout);
  if (failed && messages.length === 0 && !signal?.aborted) throw cargo.refusal(stderr);
  if (failed) return { errors: capOutput(stderr.slice(Math.max(stderr.search(/^error/m), 0))) };
  return { compiler, folder, calls, stamp: stampOfBuild(messages) };
}

/** Spelt out, as `default-members` could select others. */
function selectionOf({ isVirtual, packages }: Workspace): string[] {
  return isVirtual ? ['--workspace'] : packages.map(({ name, version }) => `--package=${name}@${version}`);
}

function settingsOf({ flags }: CrateCompiler, folder: string): Record<string, string> {
  return {
    CARGO_BUILD_BUILD_DIR: join(folder, 'target'),
    CARGO_TERM_QUIET: 'false',
    // An incremental build gives other bytes for the same code.
    CARGO_INCREMENTAL: '0',
    // Debug information would slow down every link.
    CARGO_PROFILE_DEV_DEBUG: 'false',
    CARGO_PROFILE_TEST_DEBUG: 'false',
    ...(flags.length > 0 && { CARGO_ENCODED_RUSTFLAGS: flags.join('\x1f') }),
  };
}
