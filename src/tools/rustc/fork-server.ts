// Decides which compilations go through a fork server, and builds the library that makes one of a compiler.
import { join } from 'node:path';
import { currentSandbox } from '../../sandbox/current.js';
import { once } from '../../support/collections.js';
import { hashOf } from '../../support/hash.js';
import { PACKAGE_ROOT } from '../../support/package.js';
import type { Compiler } from '../common/compiler.js';
import type { Workspace } from '../tool.js';
import { type Compilation, hasOnlyPlainFlags } from './arguments.js';

/** The only platform on which the fork server is tested. */
export const FORK_SERVER_TARGET = 'x86_64-unknown-linux-gnu';

// Building the library takes as long as it saves on this many, so a small run does without.
const COMPILATIONS_BEFORE_BUILD = 8;
const BUILD_SECONDS = 30;
const BUILD_FLAGS = [
  '--edition=2021',
  '--crate-type=cdylib',
  '-Ccodegen-units=1',
  // Unwinding and debug checks would call for parts of `std`.
  '-Cpanic=abort',
  '-Cdebug-assertions=off',
];

/** By the library's path, which is in the folder of a run. */
const libraries = new Map<string, { compilations: number; isBuilt: boolean }>();

/** The `forkServer` of a command that does this compilation, if it is to have one. */
export async function forkServerFor(
  compiler: Compiler,
  { hasPackage, extraFlags, env }: Compilation,
  workspace: Workspace,
): Promise<string | undefined> {
  if (compiler.target !== FORK_SERVER_TARGET) return undefined;
  // Only rustc and its linker may run in a copy: no wrapper, and no macro of a crate, which can leave a process behind.
  if (compiler.isWrapper || hasPackage || !hasOnlyPlainFlags(extraFlags)) return undefined;
  // A server can write to the folders of all jobs, so no variable of a book may act on it.
  if (currentSandbox()?.isPlain(env) === false) return undefined;
  const path = join(workspace.runFolder, `fork-server-${hashOf(compiler.path)}.so`);
  const library = once(libraries, path, () => ({ compilations: 0, isBuilt: false }));
  if (++library.compilations === COMPILATIONS_BEFORE_BUILD) {
    const { code } = await workspace.exec({
      program: compiler.path,
      args: [join(PACKAGE_ROOT, 'dist/process/fork-server.rs'), ...BUILD_FLAGS, `-o${path}`],
      env,
      writable: [workspace.runFolder],
      timeoutSeconds: BUILD_SECONDS,
    });
    library.isBuilt = code === 0;
  }
  return library.isBuilt ? path : undefined;
}
