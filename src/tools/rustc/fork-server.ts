// Decides which compilations use a fork server, and builds the library that turns rustc into one.
import { join } from 'node:path';
import { currentSandbox } from '../../sandbox/current.js';
import { once } from '../../support/collections.js';
import { hashOf } from '../../support/hash.js';
import { PACKAGE_ROOT } from '../../support/package.js';
import type { Compiler } from '../common/compiler.js';
import type { Workspace } from '../tool.js';
import { type Compilation, hasOnlyPlainFlags } from './arguments.js';
import { PARSE_ONLY_FLAG } from './parse-only.js';

/** The only platform on which the fork server is tested. */
export const FORK_SERVER_TARGET = 'x86_64-unknown-linux-gnu';

// The library's build costs about what it saves over this many compilations, so small runs skip it.
const COMPILATIONS_BEFORE_BUILD = 8;
const BUILD_SECONDS = 30;
const BUILD_FLAGS = [
  '--edition=2021',
  '--crate-type=cdylib',
  '-Ccodegen-units=1',
  // Unwinding and debug assertions would need parts of `std`, which the library does not link.
  '-Cpanic=abort',
  '-Cdebug-assertions=off',
];

/** Keyed by the library's path, which is unique to a run and a compiler. */
const libraries = new Map<string, { compilations: number; isBuilt: boolean }>();

/** The fork-server library for this compilation. Undefined if the compiler must be started normally. */
export async function forkServerFor(
  compiler: Compiler,
  { hasPackage, extraFlags, env }: Compilation,
  workspace: Workspace,
): Promise<string | undefined> {
  if (compiler.target !== FORK_SERVER_TARGET) return undefined;
  // Only rustc and its linker may run in a fork: a wrapper or a proc macro could leave a process behind.
  const flags = extraFlags.filter((flag) => flag !== PARSE_ONLY_FLAG);
  if (compiler.isWrapper || hasPackage || !hasOnlyPlainFlags(flags)) return undefined;
  // A server can write to every job's folder, so it must not get environment variables from a book.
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
