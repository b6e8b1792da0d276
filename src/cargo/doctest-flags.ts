// Turns Cargo's call of rustdoc into what rustdoc would hand to the compiler of a doctest.
import { realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { Environment } from '../config/environment.js';
import { writeIfChanged } from '../support/atomic-write.js';
import { hashOf } from '../support/hash.js';
import { isInside } from '../support/paths.js';
import { quoteWord } from '../support/shell-words.js';
import type { Built } from './build/build.js';
import type { RustdocCall } from './build/recorder.js';
import { EMPTY_LIBRARY } from './build/workspace-mirror.js';
import type { Crates } from './crates.js';

type Option = [name: string, value: string];

// rustdoc passes these on. It keeps the others, lint levels among them, to itself.
const PASSED_ON = ['--cfg', '--check-cfg', '--extern', '-L', '-C', '--codegen', '-Z'];

/** The call for the library of this manifest. A workspace has none of its own. */
export function callFor({ calls }: Built, manifest: string): RustdocCall | undefined {
  const folder = realpathSync(dirname(manifest));
  return calls.find(({ env }) => realpathSync(env.CARGO_MANIFEST_DIR ?? '/') === folder);
}

/** What the examples of a book get from the package of `manifest`. */
export function cratesOf(built: Built, manifest: string): Crates {
  const call = callFor(built, manifest);
  const options = (call ? optionsOf(call, PASSED_ON) : librariesOfMembers(built)).filter(
    ([, value]) => !value.startsWith(`${EMPTY_LIBRARY}=`),
  );
  const flags = [...options.flat(), ...(call ? valuesOf(call, '--doctest-build-arg') : [])];
  const variables = call?.env ?? { CARGO_MANIFEST_DIR: dirname(manifest) };
  const env = { ...variables, ...sharedLibraryPath(built, options) };
  const names = options.flatMap(([name, value]) => (name === '--extern' ? value.split('=', 1) : []));
  return { flags, env, names: [...new Set(names)], stamp: built.stamp, files: writeFiles(built, flags, env) };
}

/** The flags with which rustc reads the library itself as rustdoc does. */
export function libraryFlagsOf(call: RustdocCall): string[] {
  return optionsOf(call, [...PASSED_ON, '--edition', '--crate-name', '--crate-type', '--target']).flat();
}

export function valuesOf(call: RustdocCall, name: string): string[] {
  return optionsOf(call, [name]).map(([, value]) => value);
}

/** The options of these names, however their value is attached. */
function optionsOf({ args }: RustdocCall, names: readonly string[]): Option[] {
  const options: Option[] = [];
  for (let index = 0; index < args.length; index++) {
    const [, name = '', attached] = /^(--[\w-]+|-\w)(?:=?(.+))?$/s.exec(args[index] ?? '') ?? [];
    if (names.includes(name)) options.push([name, attached ?? args[++index] ?? '']);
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

/** Cargo leaves out the shared libraries that it built for a `--target`, which we always give. */
function sharedLibraryPath({ calls, folder, compiler }: Built, options: Option[]): Environment {
  const name = process.platform === 'darwin' ? 'DYLD_FALLBACK_LIBRARY_PATH' : 'LD_LIBRARY_PATH';
  const built = options
    .flatMap(([option, value]) => (option === '-L' ? [value.replace(/^\w+=/, '')] : []))
    .filter((path) => isInside(path, folder));
  const byCargo = calls[0]?.env[name]?.split(delimiter) ?? [];
  return {
    [name]: [...new Set([...built, compiler.sharedStdFolder ?? [], ...byCargo].flat())].join(delimiter),
  };
}

function writeFiles({ folder }: Built, flags: string[], env: Environment): Crates['files'] {
  const stem = join(folder, `doctest-${hashOf(JSON.stringify([flags, env])).slice(0, 8)}`);
  const files = { flags: `${stem}.flags`, env: `${stem}.sh` };
  const exports = Object.entries(env).map(([name, value]) => `export ${name}=${quoteWord(value)}\n`);
  writeIfChanged(files.flags, flags.map((flag) => `${flag}\n`).join(''));
  writeIfChanged(files.env, exports.join(''));
  return files;
}
