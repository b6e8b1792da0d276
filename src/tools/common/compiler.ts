import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { execa } from 'execa';
import { confinedCall } from '../../sandbox/current.js';
import { SetupError } from '../../support/errors.js';
import { findProgram } from '../../support/find-program.js';
import { hashOf, hashOfFile, stampOf } from '../../support/hash.js';
import { isFile, isFolder } from '../../support/paths.js';
import { rustupReleaseOf } from '../../support/rustup.js';
import type { ToolDefinition } from '../definition.js';
import { withPinnedToolchain } from './toolchain.js';

/** How a tool calls rustc. Its flags go to every compilation. */
export type CompilerSpec = Omit<ToolDefinition, 'adapter'>;

export interface Compiler extends CompilerSpec {
  /** The program to run. It bypasses rustup's proxy, which costs a third of a check. */
  path: string;
  /** Whether `path` is another program than the toolchain's own rustc. */
  isWrapper: boolean;
  version: string;
  target: string;
  /** Whether it has `--remap-path-scope`, which came with Rust 1.95. */
  remapsMacrosOnly: boolean;
  /** Differs between any two compilers, and is the same for a release that rustup installed anew. */
  identity: string;
  /** The folder of a shared `std`, if the toolchain has one. */
  sharedStdFolder?: string;
}

const LARGEST_SCRIPT_BYTES = 1024 * 1024;

export async function findCompiler(spec: CompilerSpec): Promise<Compiler> {
  const found = findProgram(spec.program);
  if (found === undefined) {
    const remedy =
      spec.program === 'rustc'
        ? 'Install Rust from https://rustup.rs and put it on the PATH.'
        : `Install it, or correct the \`program\` of the tool \`${spec.name}\` in the config.`;
    throw new SetupError(`\`${spec.program}\` was not found. ${remedy}`);
  }
  if (spec.toolchain !== undefined && !isRustupProxy(found)) {
    throw new SetupError(`the tool \`${spec.name}\` has a \`toolchain\`, but \`${found}\` is not rustup's`);
  }
  const ask = async (...args: string[]): Promise<string[]> => {
    const result = await execa(
      ...confinedCall(found, args, {
        reject: false,
        stdin: 'ignore',
        env: { ...spec.env, RUST_BACKTRACE: '0' },
        timeout: 60_000,
      }),
    );
    if (!result.failed) return result.stdout.split('\n');
    throw new SetupError(
      `\`${spec.program} ${args.join(' ')}\` failed: ${result.stderr || result.shortMessage}`,
    );
  };
  const [about, [sysroot = '', libraries = '']] = await Promise.all([
    ask('-vV'),
    ask('--print', 'sysroot', '--print', 'target-libdir'),
  ]);
  const direct = join(sysroot, 'bin/rustc');
  // rustup has proxies for other programs too, such as `clippy-driver`.
  const path = basename(found) === 'rustc' && isRustupProxy(found) && isFile(direct) ? direct : found;
  const hasSharedStd =
    isFolder(libraries) && readdirSync(libraries).some((name) => /^libstd-.*\.(so|dylib)$/.test(name));
  const isWrapper = !isFile(direct) || realpathSync(path) !== realpathSync(direct);
  const version = about[0] ?? '';
  const target = about.find((line) => line.startsWith('host: '))?.slice('host: '.length) ?? '';
  return {
    ...spec,
    env: isWrapper ? await withPinnedToolchain(spec.env) : spec.env,
    path,
    isWrapper,
    version,
    target,
    remapsMacrosOnly: Number(/^rustc 1\.(\d+)/.exec(version)?.[1]) >= 95,
    identity: JSON.stringify([
      about,
      stampOfToolchain(sysroot, libraries),
      isWrapper ? stampOfProgram(path) : hashOfFile(path),
      spec.flags,
      spec.env,
      spec.maxEdition,
    ]),
    sharedStdFolder: hasSharedStd ? libraries : undefined,
  };
}

/** A toolchain that is not from rustup may be rebuilt under the same version, so its files' times count. */
function stampOfToolchain(sysroot: string, libraries: string): string {
  const release = rustupReleaseOf(sysroot);
  const files = [join(sysroot, 'lib'), libraries, join(libraries, '../bin')]
    .flatMap((folder) =>
      isFolder(folder)
        ? readdirSync(folder)
            .sort()
            .map((name) => join(folder, name))
        : [],
    )
    .filter(isFile);
  const stamps =
    release === undefined
      ? [join(sysroot, 'bin/rustc'), ...files]
          .filter((file) => /rustc|rustlib/.test(relative(sysroot, file)) && isFile(file))
          .map(stampOf)
      : files.map((file) => `${basename(file)} ${statSync(file).size}`);
  return hashOf(release ?? '', ...stamps);
}

/**
 * A script counts by its content, and a rustup proxy only by the version that it reports. A compiled program counts
 * by its time, as it may stay the same when a library of its own is rebuilt.
 */
export function stampOfProgram(path: string): string {
  if (isRustupProxy(path)) return 'rustup';
  const content = statSync(path).size <= LARGEST_SCRIPT_BYTES ? readFileSync(path) : undefined;
  return content && !content.includes(0) ? hashOf(content) : stampOf(path);
}

/** A proxy is a link to rustup. Any other wrapper may do something that matters, and is not bypassed. */
export function isRustupProxy(path: string): boolean {
  const rustup = join(dirname(path), 'rustup');
  return isFile(rustup) && statSync(rustup).ino === statSync(path).ino;
}
