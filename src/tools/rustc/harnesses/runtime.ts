import { mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { StageRun } from '../../../model/stage.js';
import { currentSandbox } from '../../../sandbox/current.js';
import { once } from '../../../support/collections.js';
import { hashOf } from '../../../support/hash.js';
import { BUILD_ID, PACKAGE_ROOT } from '../../../support/package.js';
import { describeEnd } from '../../common/exit.js';
import type { Workspace } from '../../tool.js';
import { type Compilation, pairedFlags } from '../arguments.js';
import type { Compiler } from '../../common/compiler.js';
import { RUNTIME_FOLDER } from './linking.js';
import { restoreRuntime, storeRuntime } from './runtime-cache.js';

// The runtime's build has its own timeout, and is not charged to any example.
const BUILD_SECONDS = 300;

/** Keyed by folder. The first job that needs a runtime builds it, and the others wait for that build. */
const builds = new Map<string, Promise<StageRun | undefined>>();

/** Links the runtime into the workspace, if the example needs it. Returns a crashed stage if the build fails. */
export async function provideRuntime(
  compiler: Compiler,
  compilation: Compilation,
  workspace: Workspace,
): Promise<StageRun | undefined> {
  if (compilation.runtimeCrates.length === 0) return undefined;
  // In the sandbox, a book's variables could tamper with the build, so they are part of the runtime's key.
  const variables =
    currentSandbox()?.isPlain(compilation.env) === false ? JSON.stringify(compilation.env) : '';
  const key = hashOf(BUILD_ID, compiler.identity, variables, ...libraryFlags(compilation));
  const folder = join(workspace.runFolder, `runtime-${key}`);
  const link = join(workspace.folder, RUNTIME_FOLDER);
  rmSync(link, { force: true });
  symlinkSync(folder, link);

  async function restoreOrBuild(): Promise<StageRun | undefined> {
    mkdirSync(folder);
    if (restoreRuntime(workspace.cacheFolder, key, folder)) return undefined;
    const [program = '', ...args] = buildCommand(compiler.path, compilation);
    const exit = await workspace.exec({
      program,
      args,
      env: compilation.env,
      writable: [workspace.folder, folder],
      timeoutSeconds: BUILD_SECONDS,
    });
    if (exit.code === 0) return void storeRuntime(workspace.cacheFolder, key, folder);
    const why = exit.startError ?? /^error.*/m.exec(exit.output)?.[0] ?? `the build ${describeEnd(exit)}`;
    const message = `cannot build the harness runtime: ${why}`;
    const hint = 'it needs rustc 1.63 or later on a Unix-like system';
    return { stage: 'check', status: 'crash', output: exit.output, cause: { kind: 'crash', message, hint } };
  }

  return once(builds, folder, restoreOrBuild);
}

/** The command that builds the runtime below the current folder. */
export function buildCommand(rustc: string, compilation: Compilation): string[] {
  return ['sh', join(PACKAGE_ROOT, 'runtime/build.sh'), rustc, RUNTIME_FOLDER, ...libraryFlags(compilation)];
}

/** The runtime must be for the same target and `std` as the example, and must know if it is instrumented. */
function libraryFlags({ flags }: Compilation): string[] {
  return pairedFlags(flags).flatMap((flag) => {
    if (flag.startsWith('-C instrument-coverage')) return ['--cfg', 'feature="coverage"'];
    return /^(--target|--sysroot|-C linker=)/.test(flag)
      ? [flag.replace(' ', flag.startsWith('--') ? '=' : '')]
      : [];
  });
}
