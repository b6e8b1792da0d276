import { join } from 'node:path';
import { execa } from 'execa';
import { confinedCall } from '../../../sandbox/current.js';
import { SetupError } from '../../../support/errors.js';
import { findProgram } from '../../../support/find-program.js';
import type { Compiler } from '../../common/compiler.js';

export interface LlvmTools {
  profdata: string;
  cov: string;
}

/** Finds the LLVM tools of the compiler's major version, since the profile format changes with each. */
export async function findLlvmTools(compiler: Pick<Compiler, 'name' | 'path' | 'env'>): Promise<LlvmTools> {
  const [about, libraries] = await Promise.all([
    outputOf(compiler.path, ['-vV'], compiler.env),
    outputOf(compiler.path, ['--print', 'target-libdir'], compiler.env),
  ]);
  const major = majorVersionIn(about);
  if (major === undefined) {
    throw new SetupError(
      `\`--coverage\` needs LLVM, and the compiler of \`${compiler.name}\` does not use it`,
    );
  }

  const mismatches: string[] = [];
  async function find(name: string, versionArgs: string[]): Promise<string | undefined> {
    for (const candidate of [join(libraries, '../bin', name), `${name}-${major}`, name]) {
      const path = findProgram(candidate);
      if (path === undefined) continue;
      const found = majorVersionIn(await outputOf(path, versionArgs));
      if (found === major) return path;
      mismatches.push(`\`${path}\` is from ${found === undefined ? 'an unknown version' : `LLVM ${found}`}`);
    }
    return undefined;
  }

  // Older versions of llvm-profdata accept `--version` only after a subcommand.
  const [profdata, cov] = await Promise.all([
    find('llvm-profdata', ['merge', '--version']),
    find('llvm-cov', ['--version']),
  ]);
  if (profdata !== undefined && cov !== undefined) return { profdata, cov };
  const instead = mismatches.length > 0 ? ` (${mismatches.sort().join(', ')})` : '';
  throw new SetupError(
    `\`--coverage\` under \`${compiler.name}\` needs llvm-profdata and llvm-cov of LLVM ${major}, which were not found${instead}.\n` +
      `Run \`rustup component add llvm-tools\`, or put them on the PATH (on Debian: \`apt install llvm-${major}\`).`,
  );
}

async function outputOf(program: string, args: string[], env?: Compiler['env']): Promise<string> {
  return (
    (await execa(...confinedCall(program, args, { env, reject: false, stdin: 'ignore', timeout: 60_000 })))
      .stdout ?? ''
  );
}

function majorVersionIn(text: string): string | undefined {
  return /LLVM version:? (\d+)/.exec(text)?.[1];
}
