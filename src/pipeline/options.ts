import type { Edition } from '../model/edition.js';
import type { Progress } from '../model/progress.js';
import type { HarnessOptions } from '../tools/harnesses/options.js';
import type { HistoryOptions } from './output/history.js';

/** Each replaces the key of the same meaning on every book. */
export interface PackageOptions {
  /** The `Cargo.toml` whose crates the examples may use. */
  manifestPath?: string;
  /** The edition of blocks that name none. */
  edition?: Edition;
  /** As in Cargo. */
  features?: readonly string[];
  allFeatures?: boolean;
  noDefaultFeatures?: boolean;
  /** More flags for Cargo, each as one word by its long name: `--workspace`, `--package=NAME`. */
  cargoFlags?: readonly string[];
}

/** How the books are read. */
export interface BookOptions {
  /** Where `extern crate` finds libraries, beside each book's `library-path`. */
  libraryPaths?: readonly string[];
  /** The exact titles or paths of the only chapters to work on. */
  chapters?: readonly string[];
  /** Run the preprocessors of each mdBook. */
  preprocess?: boolean;
  /** Take every block whose first word is `rust` or `rs`, in any case. */
  looseTags?: boolean;
  /** Run the books' code without the network or the user's files. */
  sandbox?: boolean;
  /** Make an error of every warning. */
  denyWarnings?: boolean;
}

/** Which examples to work on. Relative paths start at the current folder. */
export interface LoadOptions extends PackageOptions, BookOptions {
  /** Names from the config, or paths. Default: the config's books, else the mdBook here, else the official four. */
  books?: readonly string[];
  /** Parts of ids, or `file.md:LINE`. An example that matches any is selected. */
  filters?: readonly string[];
  /** Leaves out what the same `filters` would select. */
  skips?: readonly string[];
  /**
   * Work as `cargo bookrunner`: in the project's own target folder and lock file, and with no error for an empty run.
   * The lists select by a part of Cargo's name for an example.
   */
  asCargo?: { names?: readonly string[]; skippedNames?: readonly string[] };
  /** Default: `bookrunner.toml`, if there is one. */
  config?: string;
  /** The folder of props. Default: `configs`. */
  configs?: string;
  /** False to neither read nor write the cache. */
  cache?: boolean;
}

export interface RunOptions extends LoadOptions, HarnessOptions, HistoryOptions {
  /** Default: `rustc`. */
  tools?: readonly string[];
  /** Where the reports go. Default: `reports`. */
  out?: string;
  /** How many jobs run at once. Default: the number of cores, and one more for plain examples under a rustc. */
  jobs?: number;
  /** Seconds for each stage. Default: 30, 60 and 60. */
  timeout?: number;
  /** False to compile each example alone. */
  batch?: boolean;
  /** Run the blocks that are tagged `ignore` too. */
  includeIgnored?: boolean;
  /** Also record which regions of each example are reached. */
  coverage?: boolean;
  /** Shrink each failure, and group the gaps by what is left. */
  reduce?: boolean;
  /** Write what a program printed into its `output` block. */
  updateOutput?: boolean;
  /** Run only one of `count` disjoint parts, counted from 1. */
  shard?: { index: number; count: number };
  /** A `results.json`, or its folder, to list the changes since. */
  baseline?: string;
  /** Ends the run early. The results are then marked as partial. */
  signal?: AbortSignal;
  /** With `coverage`, a second count follows the first, and names its `activity`. */
  onProgress?: (progress: Progress) => void;
}
