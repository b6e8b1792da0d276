import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { SetupError } from '../support/errors.js';
import { findProgram } from '../support/find-program.js';
import { displayPath } from '../support/paths.js';
import type { CrateCompiler } from './crates.js';

/** A dependency as `cargo metadata` prints it: with everything that it inherits from a workspace filled in. */
export interface Dependency {
  name: string;
  rename: string | null;
  req: string;
  kind: 'dev' | 'build' | null;
  optional: boolean;
  uses_default_features: boolean;
  features: string[];
  target: string | null;
  source: string | null;
  registry: string | null;
  path?: string;
}

export interface Package {
  id: string;
  name: string;
  version: string;
  edition: string;
  manifest_path: string;
  dependencies: Dependency[];
  features: Record<string, string[]>;
  targets: { name: string; kind: string[] }[];
}

export interface Metadata {
  packages: Package[];
  workspace_root: string;
  resolve: {
    root: string | null;
    nodes: { id: string; deps: { name: string; pkg: string; dep_kinds: Pick<Dependency, 'kind'>[] }[] }[];
  } | null;
}

/** Cargo, set up to use one tool's compiler for the package of `manifest`. */
export class Cargo {
  private readonly program: string;

  constructor(
    readonly manifest: string,
    readonly compiler: CrateCompiler | undefined,
    private readonly signal: AbortSignal | undefined,
  ) {
    // A newer Cargo passes options that an old compiler does not know.
    const program = (compiler && findProgram(join(dirname(compiler.path), 'cargo'))) ?? findProgram('cargo');
    if (program === undefined) {
      throw new SetupError(
        `\`cargo\` was not found, and \`${displayPath(manifest)}\` needs it. Install Rust from https://rustup.rs.`,
      );
    }
    this.program = program;
  }

  async run(
    args: string[],
    env: Record<string, string> = {},
  ): Promise<{ failed: boolean; stdout: string; stderr: string }> {
    const { failed, stdout, stderr, shortMessage } = await execa(this.program, [...args, '--color=never'], {
      // Where Cargo finds the package's own `.cargo/config.toml`.
      cwd: dirname(this.manifest),
      env: { ...(this.compiler && { ...this.compiler.env, RUSTC: this.compiler.path }), ...env },
      stdin: 'ignore',
      reject: false,
      cancelSignal: this.signal,
    });
    return { failed, stdout, stderr: stderr || (shortMessage ?? '') };
  }

  async metadata(manifest: string, ...args: string[]): Promise<Metadata> {
    const { failed, stdout, stderr } = await this.run([
      'metadata',
      '--format-version=1',
      '--manifest-path',
      manifest,
      ...args,
    ]);
    if (failed)
      throw new SetupError(`${this.program} cannot use \`${displayPath(this.manifest)}\`:\n${stderr}`);
    return JSON.parse(stdout) as Metadata;
  }
}
