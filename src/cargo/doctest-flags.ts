// Turns Cargo's call of rustdoc into what rustdoc would hand to the compiler of a doctest.
import { realpathSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import type { Environment } from '../config/environment.js';
import { writeIfChanged } from '../support/atomic-write.js';
import { hashOf } from '../support/hash.js';
import { isInside } from '../support/paths.js';
import { isShellVariable, quoteWord } from '../support/shell-words.js';
import type { Built } from './build/build.js';
import type { RustdocCall } from './build/recorder.js';
import { EMPTY_LIBRARY } from './build/workspace-mirror.js';
import type { Crates } from './crates.js';

type Option = [name: string, value: string];

// The options that rustdoc passes on to the compiler. Lint levels are not among them.
const PASSED_ON = ['--cfg', '--check-cfg', '--extern', '-L', '-C', '--codegen', '-Z', '--sysroot'];

// Options whose value may itself look like an option.
const HOLD_OPTIONS = ['--doctest-build-arg', '--test-args', '--test-runtool-arg'];

/** The call for the library of this manifest, for `target` if there are several. A workspace has none of its own. */
function callFor({ calls }: Built, manifest: string, target: string | undefined): RustdocCall | undefined {
  const folder = realpathSync(dirname(manifest));
  const own = calls.filter(({ env }) => realpathSync(env.CARGO_MANIFEST_DIR ?? '/') === folder);
  return own.find((call) => valueOf(call, '--target') === target) ?? own[0];
}

/** What the examples of a book get from the package of `manifest`. */
export function cratesOf(built: Built, manifest: string, wantedTarget?: string): Crates {
  const call = callFor(built, manifest, wantedTarget);
  const anyCall = call ?? built.calls[0];
  const target = anyCall && valueOf(anyCall, '--target');
  const options = (call ? optionsOf(call, PASSED_ON) : librariesOfMembers(built)).filter(
    ([, value]) => !value.startsWith(`${EMPTY_LIBRARY}=`),
  );
  const flags = [
    ...options.flat(),
    ...(target === undefined || target === built.compiler.target ? [] : ['--target', target]),
    ...(call ? valuesOf(call, '--doctest-build-arg') : []),
  ];
  const variables = call?.env ?? { CARGO_MANIFEST_DIR: dirname(manifest) };
  const env = { ...variables, ...sharedLibraryPath(built, options) };
  const names = options.flatMap(([name, value]) => (name === '--extern' ? value.split('=', 1) : []));
  return {
    flags,
    env,
    names: [...new Set(names)],
    runner: anyCall && runnerOf(anyCall),
    cwd: call?.cwd,
    stamp: built.stamp,
    files: writeFiles(built, flags, env),
  };
}

/** The flags with which rustc reads the library itself as rustdoc does. */
export function libraryFlagsOf(call: RustdocCall): string[] {
  return optionsOf(call, [...PASSED_ON, '--edition', '--crate-name', '--crate-type', '--target']).flat();
}

/** The arguments of the call, without this option and its value. */
export function argumentsWithout({ args }: RustdocCall, name: string): string[] {
  return args.filter(
    (word, index) => word !== name && args[index - 1] !== name && !word.startsWith(`${name}=`),
  );
}

export function valueOf(call: RustdocCall, name: string): string | undefined {
  return valuesOf(call, name)[0];
}

function runnerOf(call: RustdocCall): string[] | undefined {
  const program = valueOf(call, '--test-runtool');
  if (program === undefined) return undefined;
  return [
    program.includes('/') ? resolve(call.cwd, program) : program,
    ...valuesOf(call, '--test-runtool-arg'),
  ];
}

function valuesOf(call: RustdocCall, name: string): string[] {
  return optionsOf(call, [name]).map(([, value]) => value);
}

/** The options of these names, however their value is attached. */
function optionsOf({ args }: RustdocCall, names: readonly string[]): Option[] {
  const options: Option[] = [];
  for (let index = 0; index < args.length; index++) {
    const [, name = '', attached] = /^(--[\w-]+|-\w)(?:=?(.+))?$/s.exec(args[index] ?? '') ?? [];
    if (names.includes(name)) options.push([name, attached ?? args[++index] ?? '']);
    else if (HOLD_OPTIONS.includes(name) && attached === undefined) index++;
  }
  return options;
}

function librariesOfMembers({ calls }: Built): Option[] {
  const options = calls.flatMap((call) => {
    const own = `${valuesOf(call, '--crate-name').join()}=`;
    return optionsOf(call, ['-L', '-Z', '--extern']).filter(
      ([name, value]) => name !== '--extern' || value.startsWith(own),
    );
  });
  return [...new Map(options.map((option) => [option.join(), option])).values()].sort();
}

/** The search path for shared libraries. Cargo's own leaves out those that it built for a `--target`. */
function sharedLibraryPath({ calls, targetFolder, compiler }: Built, options: Option[]): Environment {
  const name = process.platform === 'darwin' ? 'DYLD_FALLBACK_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
  const built = options
    .flatMap(([option, value]) => (option === '-L' ? [value.replace(/^\w+=/, '')] : []))
    .filter((path) => isInside(path, targetFolder));
  const byCargo = calls[0]?.env[name]?.split(delimiter) ?? [];
  return {
    [name]: [...new Set([...built, compiler.sharedStdFolder ?? [], ...byCargo].flat())].join(delimiter),
  };
}

function writeFiles({ folder }: Built, flags: string[], env: Environment): Crates['files'] {
  const stem = join(folder, `doctest-${hashOf(JSON.stringify([flags, env])).slice(0, 8)}`);
  const files = { flags: `${stem}.flags`, env: `${stem}.sh` };
  const exports = Object.entries(env)
    .filter(([name]) => isShellVariable(name))
    .map(([name, value]) => `export ${name}=${quoteWord(value)}\n`);
  writeIfChanged(files.flags, flags.map((flag) => `${flag}\n`).join(''));
  writeIfChanged(files.env, exports.join(''));
  return files;
}
