import type { Environment } from '../config/environment.js';

/** Which package a book uses, and how Cargo is to build it. */
export interface PackageRequest {
  /** The absolute path of `Cargo.toml`. */
  manifest: string;
  /**
   * Whose doc comments are wanted: of the members that Cargo chooses, or of all. Left unset, the examples use the
   * manifest's own package, or each member of a workspace that has none.
   */
  members?: 'chosen' | 'all';
  /** `--features`, `--all-features` and `--no-default-features`, as Cargo takes them. */
  featureFlags: string[];
  /** The book's variables, which build scripts see too. */
  env: Environment;
  /** The workspace's absolute folder, set once the book is loaded. */
  workspaceRoot?: string;
  /** The triple that the book's examples are built for, if one was chosen. */
  target?: string;
}

/** What Cargo gives to a doctest of the package. */
export interface Crates {
  /** For rustc: `--extern`, `-L`, `--cfg` and so on. */
  flags: string[];
  env: Environment;
  /** The names that examples know the crates by. */
  names: string[];
  /** The target's `runner` and its arguments, which go before the program. */
  runner?: string[];
  /** Where rustdoc would run the compiler. */
  cwd?: string;
  /** A hash that changes when any of the crates does. */
  stamp: string;
  /** `flags` as an argument file and `env` as a shell script, which keep the commands in reports short. */
  files: { flags: string; env: string };
}

/** How crates must be compiled for a tool to use them. */
export interface CrateCompiler {
  path: string;
  version: string;
  target: string;
  flags: string[];
  env: Environment;
  /** Whether this is the `rustc` on the PATH with no flags, which can share the project's own build. */
  isUsual?: boolean;
  /** The folder of a shared `std`, if the toolchain has one. */
  sharedStdFolder?: string;
}
