import type { Cache } from '../cache/cache.js';
import type { PackageRequest } from '../cargo/crates.js';
import type { Packages } from '../cargo/packages.js';
import type { Environment } from '../config/environment.js';
import type { Edition } from '../model/edition.js';
import type { ProblemLevels } from '../model/problem-codes.js';
import type { Place, Problem } from '../model/problem.js';
import type { SuiteMode } from '../model/suite-mode.js';

export interface Book {
  /** The book's title. */
  name: string;
  source: 'markdown' | 'rendered' | 'doc-comments' | 'files';
  /** The absolute folder that chapter files are relative to. */
  folder: string;
  edition: Edition;
  /** Variables that this book's examples need. */
  env: Environment;
  /** The absolute path of the `Cargo.toml` whose crates the examples may use. */
  manifest?: string;
  /** The Cargo build that supplies those crates. The members of a workspace are built together. */
  package?: PackageRequest;
  /** The absolute folder in which the examples run. Default: an empty folder for each. */
  workingDir?: string;
  taggedOnly: boolean;
  looseTags?: boolean;
  /** The absolute folders to pass to rustc as `-L`. */
  libraryPaths?: readonly string[];
  /** Where the book is published. */
  url?: string;
  /** Blocks that belong to no chapter, such as those in the docs of a crate's root. */
  blocks?: CodeBlock[];
  chapters: Chapter[];
  /** Markdown files in the source folder that the summary does not list and no chapter includes. */
  unlisted?: Chapter[];
}

/** An entry of a summary or table of contents, before its file is read. */
export interface OutlineEntry {
  title: string;
  /** Relative to the book's folder. A draft chapter has no file. */
  file?: string;
  /** The title of the part that a top-level chapter stands under. */
  part?: string;
  /** The entry's line in the summary. */
  line?: number;
  /** True for a prefix or suffix chapter, which stands before or after the summary's lists. */
  isUnnumbered?: boolean;
  /** Overrides the book's edition. Set for the chapters of an mdBook that is nested in a plain folder of Markdown. */
  edition?: Edition;
  children: OutlineEntry[];
}

export interface Chapter extends OutlineEntry {
  blocks: CodeBlock[];
  children: Chapter[];
}

export interface CodeBlock {
  /** The text after the opening fence. Empty for an indented block. */
  info: string;
  /** The block's file, relative to the book's folder. Set only if a chapter spans several files. */
  file?: string;
  /** The chapter's line, before includes are expanded, of the opening fence or of the include that brought it. */
  line: number;
  /** Like `line`, for the end of the block. */
  lastLine: number;
  lines: CodeLine[];
  /** The nearest heading above the block, and its URL fragment in the published page. */
  heading?: { title: string; anchor: string };
  /** The DIRECTIVE of each `<!-- bookrunner: DIRECTIVE -->` above the fence. */
  comments?: { text: string; origin: Place }[];
  /** The following code block, or null if there is none. Set when the chapter's `blocks` hold only its examples. */
  next?: CodeBlock | null;
  /** The `# ` markers are already gone, and `hidden` is set in their place. */
  unhidden?: boolean;
  /** Why the block is broken, such as an include in it that failed. */
  defect?: string;
  /** The preprocessor that made or changed the block. */
  preprocessor?: string;
  doctest?: Doctest;
  /** The published page and fragment, relative to the book's URL. Set if they cannot be derived from the file name. */
  page?: string;
  /** Present if the block is a whole file of a suite, which is compiled as it stands. */
  testFile?: TestFile;
  /** Conditions on the target triple, in addition to any `ignore-TARGET` tags. */
  targets?: TargetCondition[];
}

/** What the directives of a suite's file ask for, apart from what its tags hold. */
export interface TestFile {
  revision?: string;
  /** Compiler flags. With `tool`, they go to that tool only. */
  flags: { flags: string[]; origin: Place; tool?: string }[];
  env: Environment;
  /** The comments above the file's first item, which may hold props. */
  header: CodeLine[];
  /** The lines at which the file expects an error. */
  errorLines: number[];
  /** Why the file is ignored. Such a file does not run even with `--include-ignored`. */
  ignoreReason?: string;
  /** Lines to append, so that a file with only proof harnesses compiles as a program. */
  addedLines?: CodeLine[];
}

export interface TargetCondition {
  /** The source of a regular expression that the target triple must match, or with `isExcluded` must not. */
  pattern: string;
  isExcluded?: boolean;
  /** The reason to report when the condition is not met. */
  reason: string;
}

/** What rustdoc adds to an example that is a part of a library's docs. */
export interface Doctest {
  /** The test's name, as `cargo test --doc` prints it. */
  name: string;
  /** Crate attributes: those of `#![doc(test(attr(…)))]`, or else `#![allow(unused)]`. */
  attributes: string[];
  /** The `extern crate` item for the library. */
  externCrate?: string;
  /** The folder that paths in `include!`, `include_str!` and `include_bytes!` are relative to. */
  folder: string;
}

export interface CodeLine {
  text: string;
  /** Where the line was written. A line that bookrunner adds has no origin. */
  origin?: Place;
  hidden?: boolean;
}

/** A book as its own files describe it, before the config is applied. */
export type BookContent = Pick<
  Book,
  'name' | 'source' | 'folder' | 'manifest' | 'blocks' | 'chapters' | 'unlisted'
> & {
  /** Undefined if the book has no file, such as `book.toml`, that could name an edition. */
  edition?: Edition;
  /** Variables that every book of this kind needs. */
  env?: Environment;
};

/** The services and settings of a run that reading a book needs. */
export interface BookContext {
  packages: Packages;
  cache: Cache;
  problems: Problem[];
  signal?: AbortSignal;
  /** The timeout of each preprocessor, in seconds. */
  timeout?: number;
  levels?: ProblemLevels;
}

/** What the readers of Markdown and HTML take from the run and from the book's config. */
export interface Reading extends Pick<BookContext, 'signal' | 'timeout' | 'levels'> {
  /** Globs of the chapters to leave out. */
  exclude?: readonly string[];
  /** The source folder of the configured book, if only a part of it is read. */
  partOf?: string;
  /** Whether to run the book's preprocessors. If unset, they do not run and a warning says so. */
  preprocess?: boolean;
  /** Whether the folder is a suite of `.rs` files. If unset, a folder without Markdown counts as one. */
  files?: boolean;
  /** The mode of a suite's file that has no mode directive. */
  defaultMode?: SuiteMode;
}
