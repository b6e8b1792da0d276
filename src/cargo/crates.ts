import type { Environment } from '../config/environment.js';

/** Which package a book uses, and how Cargo is to build it. */
export interface PackageRequest {
  /** Absolute. That of a workspace with no package of its own stands for all its members. */
  manifest: string;
  /** `--features` and its kin, as Cargo takes them. */
  featureFlags: string[];
  /** The book's variables, which build scripts see too. */
  env: Environment;
  /** Absolute. Every loaded book has it. */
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
  /** Changes with any of them. */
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
  /** The folder of a shared `std`, if the toolchain has one. */
  sharedStdFolder?: string;
}
