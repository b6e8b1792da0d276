import type { Environment } from '../config/environment.js';

/** The built crates of a book's package. */
export interface Crates {
  /** `-L` and `--extern`, for rustc. */
  flags: string[];
  env: Environment;
  /** Changes whenever one of them is rebuilt. */
  stamp: string;
}

/** How crates must be compiled for a tool to use them. */
export interface CrateCompiler {
  path: string;
  version: string;
  target: string;
  flags: string[];
  env: Environment;
}
