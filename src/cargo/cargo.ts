// Runs Cargo, and asks it what a workspace holds.
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import type { Environment } from '../config/environment.js';
import { currentSandbox, inSandbox, userVariables } from '../sandbox/current.js';
import { showPackage } from '../sandbox/setup.js';
import { SetupError } from '../support/errors.js';
import { findProgram } from '../support/find-program.js';
import { displayPath } from '../support/paths.js';
import type { CrateCompiler } from './crates.js';
import { flagsNamed, targetFolderOf } from './flags.js';

/** A package as `cargo metadata` prints it. */
export interface Package {
  name: string;
  version: string;
  edition: string;
  manifest_path: string;
  dependencies: { path?: string }[];
  features: Record<string, string[]>;
  targets: { kind: string[]; edition: string; src_path: string; 'required-features'?: string[] }[];
}

export interface Workspace {
  root: string;
  targetFolder: string;
  members: Package[];
  /** The manifest's own package, or each member if it has none. */
  packages: Package[];
  isVirtual: boolean;
}

/** How the user wants Cargo run, for every package. */
export interface CargoSettings {
  /** Each flag is one word, as in `--package=NAME`. */
  flags: readonly string[];
  /** Cargo may write the project's own lock file and target folder. */
  inPlace: boolean;
  signal?: AbortSignal;
}

const LIBRARY_KINDS = ['lib', 'rlib', 'proc-macro'];

/** The library of a package, if it is of a kind that Cargo runs doctests of. */
export function libraryOf({ targets }: Package): Package['targets'][number] | undefined {
  return targets.find(({ kind }) => kind.some((kind) => LIBRARY_KINDS.includes(kind)));
}

/** Prefers the program from the compiler's own toolchain, as a newer one may pass options that the compiler lacks. */
export function programBeside({ path }: Pick<CrateCompiler, 'path'>, name: string): string {
  const program = findProgram(join(dirname(path), name)) ?? findProgram(name);
  if (program !== undefined) return program;
  throw new SetupError(
    `\`${name}\` was not found, and a package needs it. Install Rust from https://rustup.rs.`,
  );
}

// If Cargo started bookrunner, these variables describe another package.
const OF_ANOTHER_PACKAGE = /^(CARGO|OUT_DIR|CARGO_CRATE_NAME|CARGO_(PKG|MANIFEST)_\w+)$/;

const AT_WORK = /^\s*(Compiling|Downloading|Updating|Blocking) /m;

/** Cargo, set up to use one compiler for the package of `manifest`. */
export class Cargo {
  /** All of the user's variables, which Cargo needs to reach a registry. Examples never get these. */
  readonly env: Environment;
  readonly flags: readonly string[];
  readonly inPlace: boolean;
  /** The build is the one that `cargo test` makes, so nothing that Cargo fingerprints may differ. */
  readonly sharesBuild: boolean;
  private readonly program: string;
  private readonly signal?: AbortSignal;

  constructor(
    readonly manifest: string,
    readonly compiler: CrateCompiler,
    { flags, inPlace, signal }: CargoSettings,
  ) {
    this.flags = flags;
    // The sandbox lets nothing write to the project.
    this.inPlace = inPlace && !currentSandbox();
    showPackage(manifest);
    this.signal = signal;
    this.sharesBuild = this.inPlace && compiler.isUsual === true;
    this.program = programBeside(compiler, 'cargo');
    const own = Object.entries(userVariables()).filter(([name]) => !OF_ANOTHER_PACKAGE.test(name));
    const user = Object.fromEntries(own);
    this.env = this.sharesBuild
      ? { ...compiler.env, ...user }
      : { ...user, ...compiler.env, RUSTC: compiler.path };
  }

  /** `onWork` is called if Cargo has something to fetch or build. In the sandbox it can change only `writable`. */
  async run(
    args: string[],
    env: Environment = {},
    onWork?: () => void,
    writable?: string[],
  ): Promise<{ failed: boolean; stdout: string; stderr: string }> {
    const command = {
      program: this.program,
      args: ['--color=never', ...args],
      // Cargo looks for `.cargo/config.toml` from here upwards.
      cwd: this.inPlace ? process.cwd() : dirname(this.manifest),
      env: { ...this.env, ...env },
      writable,
      sharesTerminal: true,
    };
    const { failed, stdout, stderr, shortMessage } = await inSandbox(
      command,
      ({ program, args, cwd, env }) => {
        const child = execa(program, args, {
          cwd,
          env,
          extendEnv: false,
          stdin: 'ignore',
          reject: false,
          cancelSignal: this.signal,
        });
        child.stderr.on('data', (chunk: Buffer) => void (AT_WORK.test(String(chunk)) && onWork?.()));
        return child;
      },
    );
    return { failed, stdout, stderr: stderr || (shortMessage ?? '') };
  }

  async workspace(): Promise<Workspace> {
    const { manifest } = this;
    const args = ['metadata', '--format-version=1', '--no-deps', '--manifest-path', manifest];
    const { failed, stdout, stderr } = await this.run([...args, ...flagsNamed(this.flags, '--config')]);
    if (failed) throw this.refusal(stderr);
    const { packages, workspace_root, target_directory } = JSON.parse(stdout) as {
      packages: Package[];
      workspace_root: string;
      target_directory: string;
    };
    const own = packages.find((member) => realpathSync(member.manifest_path) === realpathSync(manifest));
    return {
      root: workspace_root,
      targetFolder: targetFolderOf(this.flags) ?? target_directory,
      members: packages,
      packages: own ? [own] : packages,
      isVirtual: !own,
    };
  }

  /** Whether Cargo's configuration sets this key. The query is unstable, and builds nothing. */
  async hasSetting(key: string): Promise<boolean> {
    const args = ['-Zunstable-options', 'config', 'get', key, ...flagsNamed(this.flags, '--config')];
    return !(await this.run(args, { RUSTC_BOOTSTRAP: '1' })).failed;
  }

  refusal(output: string): SetupError {
    const advice = currentSandbox()
      ? '\nThe sandbox has no network: run `cargo fetch` first if a crate is missing.'
      : '';
    return new SetupError(`Cargo cannot use \`${displayPath(this.manifest)}\`:\n${output}${advice}`);
  }
}
