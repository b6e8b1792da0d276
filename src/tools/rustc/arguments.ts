import { resolve } from 'node:path';
import type { CrateCompiler } from '../../cargo/crates.js';
import { isUnlocked } from '../../cargo/version.js';
import type { Environment } from '../../config/environment.js';
import type { Stage } from '../../model/stage.js';
import { takeEdition } from '../../props/directive.js';
import { readsFiles } from '../../rust/file-use.js';
import { declaresCrateName } from '../../rust/statements.js';
import { follows, siblingLists, type Token, tokenize, wordsIn } from '../../rust/tokens.js';
import { editionFor } from '../definition.js';
import { CRATE_NAME, SOURCE_FILE } from '../common/exit.js';
import { folderOfExample, folderToRead } from '../common/source-file.js';
import type { Job } from '../tool.js';
import type { Compiler } from '../common/compiler.js';
import { runtimeCratesOf, runtimeFlags, unlockingVariable } from './harnesses/linking.js';

/** Passed before all other flags, so `-O` leaves these checks on and only an explicit flag turns one off. */
const CHECK_FLAGS: readonly string[] = ['-C', 'overflow-checks=on', '-C', 'debug-assertions=on'];

// These match the output of `pairedFlags`.
const OPTIMISES = /^(-O$|(-C|--codegen) opt[-_]level)/;
const SETS_ASSERTIONS = /^(-C|--codegen) debug[-_]assertions/;

// Counter relocation lets the counters be memory-mapped into the profile file.
const COVERAGE_FLAGS = ['-C', 'instrument-coverage', '-C', 'llvm-args=-runtime-counter-relocation'];

/** Everything about compiling one job that does not depend on the stage. */
export interface Compilation {
  edition: string;
  /** From the book's library paths, then from the tool, then from props. */
  extraFlags: string[];
  /** All flags, including `extraFlags`. */
  flags: string[];
  env: Environment;
  /** The crates of `runtime/` that the example is linked with. */
  runtimeCrates: string[];
  hasPackage: boolean;
}

export function compilationOf(compiler: Compiler, job: Job): Compilation {
  const { example } = job;
  const own = toolSettings(compiler, { ...job.env, ...unlockingVariable(job) });
  const { edition: wanted = example.edition, rest: extraFlags } = takeEdition([
    ...(job.libraries?.flags ?? []),
    ...own.flags,
    ...example.compileFlags,
    ...job.flags,
  ]);
  const edition = editionFor(compiler, wanted);
  const namesItself =
    declaresCrateName(example.source) || extraFlags.some((flag) => flag.startsWith('--crate-name'));
  const flags = [
    ...['--edition', edition],
    ...(namesItself ? [] : ['--crate-name', CRATE_NAME]),
    ...(example.tags.testHarness ? ['--test'] : []),
    ...(extraFlags.some((flag) => flag.startsWith('--crate-type')) ? [] : ['--crate-type', 'bin']),
    ...(leavesChecksToOwnFlags(job) ? [] : CHECK_FLAGS),
    ...(job.coverage ? COVERAGE_FLAGS : []),
    ...extraFlags,
    ...(job.crates?.flags ?? []),
  ];
  const runtimeCrates = runtimeCratesOf(example.source, flags);
  flags.push(...runtimeFlags(job, runtimeCrates));
  return {
    edition,
    extraFlags,
    flags,
    env: { ...own.env, ...job.crates?.env },
    runtimeCrates,
    hasPackage: job.crates !== undefined,
  };
}

/**
 * Whether `RUSTDOCFLAGS` or a suite's file sets the optimisation or `debug-assertions`. That then decides the runtime
 * checks, as it does under rustdoc and compiletest.
 */
function leavesChecksToOwnFlags({ example, crates }: Job): boolean {
  if (example.testFile)
    return pairedFlags(example.compileFlags).some(
      (flag) => OPTIMISES.test(flag) || SETS_ASSERTIONS.test(flag),
    );
  const flags = example.book.source === 'doc-comments' ? (crates?.flags ?? []) : [];
  return flags.some((flag) => /^(opt[-_]level|debug[-_]assertions)\b/.test(flag));
}

/**
 * The tool's flags and environment. If the tool has `-Z` flags, a stable compiler gets `RUSTC_BOOTSTRAP` with an empty
 * `-Zallow-features`, so that `#![feature]` is still rejected.
 */
function toolSettings(compiler: Compiler, base: Environment): Pick<Compilation, 'flags' | 'env'> {
  const { flags, version } = compiler;
  const env = { ...base, ...compiler.env };
  return isUnlocked(version, env) || !flags.some((flag) => flag.startsWith('-Z'))
    ? { flags, env }
    : { flags: [...flags, '-Zallow-features='], env: { ...env, RUSTC_BOOTSTRAP: '1' } };
}

/** Dependencies get the tool's flags too, so that a sanitizer instruments them. They keep their own editions. */
export function crateCompilerOf(compiler: Compiler, base: Environment): CrateCompiler {
  const { flags, env } = toolSettings(compiler, base);
  const { rest } = takeEdition(flags);
  const { path, version, target, sharedStdFolder, program, toolchain } = compiler;
  const optimises = pairedFlags(rest).some((flag) => OPTIMISES.test(flag));
  return {
    path,
    version,
    target,
    sharedStdFolder,
    isUsual:
      program === 'rustc' &&
      toolchain === undefined &&
      rest.length === 0 &&
      Object.keys(compiler.env).every((name) => name === 'RUSTUP_TOOLCHAIN'),
    flags: [...(optimises ? CHECK_FLAGS : []), ...rest],
    env,
  };
}

/**
 * The variables that make rustc treat source on stdin as a file in the chapter's folder, as rustdoc does. Only for
 * code that may read files relative to itself, which includes any macro of a crate.
 */
export function chapterContext(job: Job): Environment | undefined {
  const folder = job.crates ? folderOfExample(job) : folderToRead(job);
  if (folder === undefined) return undefined;
  const path = fileSeenBy(job) ?? `${folder}/${SOURCE_FILE}`;
  return { UNSTABLE_RUSTDOC_TEST_PATH: path, UNSTABLE_RUSTDOC_TEST_LINE: '0' };
}

/**
 * The path that rustdoc gives a doc comment's example, if the example can see it through `file!` or `Location`. Other
 * examples stay `example.rs`, which tells their messages apart from the library's.
 */
function fileSeenBy(job: Job): string | undefined {
  const { source, doctest, edition, tags } = job.example;
  const cwd = compilerFolderOf(job);
  if (cwd === undefined || !doctest || !/file|Location/.test(source)) return undefined;
  const { trees } = tokenize(source);
  const callsMacro = siblingLists(trees).some((tokens) =>
    tokens.some((_, at) => follows(tokens, at, 'file', '!')),
  );
  if (!callsMacro && !wordsIn(trees).has('Location')) return undefined;
  const file = doctest.name.slice(0, doctest.name.lastIndexOf(' - '));
  // rustdoc merges the examples of edition 2024, and gives those an absolute path.
  return edition >= '2024' && !tags.standaloneCrate ? resolve(cwd, file) : file;
}

/** A doc comment's example is compiled in rustdoc's working folder, as a proc macro may open a relative path. */
export function compilerFolderOf({ example, crates }: Job): string | undefined {
  return example.book.source === 'doc-comments' ? crates?.cwd : undefined;
}

/** A `compile_fail` example is linked even if it is also `no_run`, as rustdoc counts a link error. */
export function emitFlag(stage: Stage, { example: { tags } }: Job): string {
  if (stage === 'check') return `--emit=metadata=${CRATE_NAME}.rmeta`;
  return tags.noRun && !tags.compileFail && !tags.mode
    ? `--emit=obj=${CRATE_NAME}.o`
    : `--emit=link=${CRATE_NAME}`;
}

/** Identifiers with which code defines symbols, or affects the linker or the runtime. */
export const LINKAGE_WORDS: readonly string[] = [
  'alloc_error_handler',
  'default_lib_allocator',
  'export_name',
  'global_allocator',
  'global_asm',
  'lang',
  'link',
  'link_name',
  'link_ordinal',
  'link_section',
  'linkage',
  'naked_asm',
  'no_core',
  'no_main',
  'no_mangle',
  'no_std',
  'panic_handler',
  'used',
];

/** Flags that make a build faster and cannot change what the program does. */
export function speedFlags(compiler: Compiler, compilation: Compilation, trees: Token[]): string[] {
  const { extraFlags, runtimeCrates, hasPackage } = compilation;
  const words = wordsIn(trees);
  // The harness runtime resets the state of `std`, so it needs `std` linked statically. So may code that has one of
  // `LINKAGE_WORDS`, and a package's crates are not searched for those.
  const mayShareStd =
    !hasPackage &&
    !runtimeCrates.includes('kani') &&
    hasOnlyPlainFlags(extraFlags) &&
    !LINKAGE_WORDS.some((word) => words.has(word));
  const folder = mayShareStd ? compiler.sharedStdFolder : undefined;
  const flags = ['-C', 'codegen-units=1'];
  if (folder !== undefined && !folder.includes(' '))
    return [...flags, '-C', 'prefer-dynamic', '-C', `link-args=-Xlinker -rpath -Xlinker ${folder}`];
  // A static link would copy the debug information of `std`, which only a backtrace shows.
  const mayStrip =
    !hasPackage &&
    extraFlags.length + runtimeCrates.length === 0 &&
    isPlainLinuxBuild(compiler, compilation) &&
    compilation.env.RUST_BACKTRACE === undefined &&
    !words.has('Backtrace') &&
    !readsFiles(trees);
  return mayStrip ? [...flags, '-C', 'link-arg=-Wl,--strip-debug'] : flags;
}

const PLAIN_FLAG =
  /^(-O|-g|(--cfg|--check-cfg|-A|--allow|-W|--warn) .+|-C (opt-level|overflow-checks|debug-assertions|debuginfo)(=\w+)?)$/s;

/** Whether the flags leave linking alone, deny no lint, and name no file. */
export function hasOnlyPlainFlags(flags: readonly string[]): boolean {
  return pairedFlags(flags).every((flag) => PLAIN_FLAG.test(flag));
}

const STEERS_CODEGEN = /^(-O|-C|--codegen|-Z)/;
const LEAVES_CODE_PLAIN =
  /^(-C (overflow-checks|debug-assertions|debuginfo|embed-bitcode|prefer-dynamic|link-args?)(=|$)|-Z unstable-options$)/;

/** Whether the code is neither optimised nor instrumented, and goes into a 64-bit ELF object. */
function isPlainLinuxBuild({ target }: Compiler, { flags }: Compilation): boolean {
  return (
    target === 'x86_64-unknown-linux-gnu' &&
    pairedFlags(flags).every((flag) => !STEERS_CODEGEN.test(flag) || LEAVES_CODE_PLAIN.test(flag))
  );
}

/** Normalises flags to one `OPTION VALUE` string each, however they were written. */
export function pairedFlags(flags: readonly string[]): string[] {
  const paired: string[] = [];
  for (const flag of flags) {
    if (flag.startsWith('--')) paired.push(flag.replace('=', ' '));
    else if (flag.startsWith('-')) paired.push(`${flag.slice(0, 2)} ${flag.slice(2)}`.trim());
    else paired.push(`${paired.pop() ?? ''} ${flag}`.trim());
  }
  return paired;
}
