// A stand-in for rustdoc that only records how Cargo calls it.
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Environment } from '../../config/environment.js';
import { writeIfChanged } from '../../support/atomic-write.js';
import { compareText } from '../../support/collections.js';
import type { Cargo } from '../cargo.js';

/** How Cargo calls rustdoc for the doctests of one library. */
export interface RustdocCall {
  args: string[];
  /** The workspace's folder, where the paths of `args` start. */
  cwd: string;
  /** Only the variables that Cargo set or changed. */
  env: Environment;
}

// Any other call, such as one for the version or from a build script, goes to the real rustdoc.
// Cargo puts a long command line in an `@file`. `command -p` works also where a build script has set `PATH`.
const RECORDER = `#!/bin/sh
case " $* " in *" --test "*|" @"*) ;; *) PATH="$BOOKRUNNER_TOOLCHAIN:$PATH" exec rustdoc "$@" ;; esac
for word in "$@"; do
  case $word in @*) command -p tr '\\n' '\\0' < "\${word#@}" ;; *) printf '%s\\0' "$word" ;; esac
done > "$BOOKRUNNER_CALLS/$$.args"
printf '%s/' "$PWD" > "$BOOKRUNNER_CALLS/$$.cwd"
command -p env -0 > "$BOOKRUNNER_CALLS/$$.env"
`;

// Variables that are set by the shell, by rustup, or by Cargo for its own use.
const INCIDENTAL = /^(_|PWD|OLDPWD|SHLVL|PATH|RUSTUP_\w+|RUST_RECURSION_COUNT|CARGO_MAKEFLAGS|SSL_CERT_\w+)$/;

/** Runs Cargo with the recorder. Paths in the calls lead to the real files, and not into the `mirror`. */
export async function recordCalls(
  cargo: Cargo,
  { args, env, folder, mirror }: { args: string[]; env: Environment; folder: string; mirror: string },
  onWork: () => void,
): Promise<Awaited<ReturnType<Cargo['run']>> & { calls: RustdocCall[] }> {
  const recorder = join(folder, 'record-rustdoc');
  writeIfChanged(recorder, RECORDER);
  chmodSync(recorder, 0o755);
  const records = mkdtempSync(join(tmpdir(), 'bookrunner-calls-'));
  try {
    const toolchain = dirname(cargo.compiler.path);
    const added = { ...env, RUSTDOC: recorder, BOOKRUNNER_CALLS: records, BOOKRUNNER_TOOLCHAIN: toolchain };
    const ended = await cargo.run(args, added, onWork, [folder, records]);
    const given: Environment = { ...cargo.env, ...added };
    const wordsOf = (name: string): string[] =>
      readFileSync(join(records, name), 'utf8').replaceAll(`${mirror}/`, '/').split('\0').filter(Boolean);
    const calls = readdirSync(records)
      .filter((name) => name.endsWith('.env'))
      .map((name): RustdocCall => {
        const args = wordsOf(name.replace(/env$/, 'args'));
        const cwd = resolve(wordsOf(name.replace(/env$/, 'cwd')).join());
        return { args, cwd, env: changedAmong(wordsOf(name), given) };
      })
      .sort((a, b) => compareText(a.args.join(), b.args.join()));
    return { ...ended, calls };
  } finally {
    rmSync(records, { recursive: true, force: true });
  }
}

function changedAmong(assignments: string[], given: Environment): Environment {
  const variables = assignments.sort().map((text): [string, string] => {
    const equals = text.indexOf('=');
    return [text.slice(0, equals), text.slice(equals + 1)];
  });
  return Object.fromEntries(
    variables.filter(([name, value]) => given[name] !== value && !INCIDENTAL.test(name)),
  );
}
