import type { Cache } from '../cache/cache.js';
import type { PackageRequest } from '../cargo/crates.js';
import type { Packages } from '../cargo/packages.js';
import type { Environment } from '../config/environment.js';
import type { Edition } from '../model/edition.js';
import type { ProblemLevels } from '../model/problem-codes.js';
import type { Place, Problem } from '../model/problem.js';
import type { SuiteMode } from '../model/suite-mode.js';

export interface Book {
  /** Its title. */
  name: string;
  source: 'markdown' | 'rendered' | 'doc-comments' | 'files';
  /** The absolute folder that chapter files are relative to. */
  folder: string;
  edition: Edition;
  /** Variables that this book's examples need. */
  env: Environment;
  /** The absolute path of the `Cargo.toml` whose crates its examples may use. */
  manifest?: string;
  /** What Cargo builds for that. The members of a workspace are built together. */
  package?: PackageRequest;
  /** The absolute folder in which its programs run. Default: an empty one for each. */
  workingDir?: string;
  taggedOnly: boolean;
  looseTags?: boolean;
  /** The absolute folders of `-L`. */
  libraryPaths?: readonly string[];
  /** Where the book is published. */
  url?: string;
  /** Those that belong to no chapter, as do the docs of a crate's root. */
  blocks?: CodeBlock[];
  chapters: Chapter[];
  /** Markdown files among its sources that are no part of it. */
  unlisted?: Chapter[];
}

/** An entry of a summary or table of contents, before its file is read. */
export interface OutlineEntry {
  title: string;
  /** Relative to the book's folder. A draft has none. */
  file?: string;
  /** The title of the part that a top-level chapter stands under. */
  part?: string;
  /** The line of the summary that lists it. */
  line?: number;
  /** It stands before or after the summary's lists. */
  isUnnumbered?: boolean;
  /** That of an mdBook within a folder of Markdown, in place of the folder's. */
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
  /** Relative to the book's folder, where the blocks of one chapter lie in several files. */
  file?: string;
  /** The line in the chapter as written: that of the fence, or of the include that brought the fence. */
  line: number;
  /** The same, of the block's end. */
  lastLine: number;
  lines: CodeLine[];
  /** The nearest heading above it, and the fragment that leads there in the published page. */
  heading?: { title: string; anchor: string };
  /** The DIRECTIVE of each `<!-- bookrunner: DIRECTIVE -->` above the fence. */
  comments?: { text: string; origin: Place }[];
  /** The block after it, or null for none, where the chapter's `blocks` are only its examples. */
  next?: CodeBlock | null;
  /** The `# ` markers are already gone, and `hidden` is set in their place. */
  unhidden?: boolean;
  /** Why the block is not what its author meant: an include in it failed. */
  defect?: string;
  /** The preprocessor that made or changed it. */
  preprocessor?: string;
  doctest?: Doctest;
  /** Its published page and fragment, from the book's address, if its file does not tell them. */
  page?: string;
  /** Present if the block is a whole file of a suite, which is compiled as it stands. */
  testFile?: TestFile;
  /** The targets that it is meant for, beyond what its tags say. */
  targets?: TargetCondition[];
}

/** What the directives of a suite's file ask for, apart from what its tags hold. */
export interface TestFile {
  revision?: string;
  /** `tool` is the only one that knows them. */
  flags: { flags: string[]; origin: Place; tool?: string }[];
  env: Environment;
  /** The comments above its first item, which may hold props. */
  header: CodeLine[];
  /** The lines at which it expects an error. */
  errorLines: number[];
  /** Why it is ignored. Not even `--include-ignored` runs it. */
  ignoreReason?: string;
  /** Lines that make a crate of a file that holds only proof harnesses. */
  addedLines?: CodeLine[];
}

export interface TargetCondition {
  /** The source of a regular expression that the target triple must match, or with `isExcluded` must not. */
  pattern: string;
  isExcluded?: boolean;
  /** The reason to report on any other target. */
  reason: string;
}

/** What rustdoc adds to an example that is a part of a library's docs. */
export interface Doctest {
  /** As `cargo test --doc` prints it. */
  name: string;
  /** Crate attributes: those of `#![doc(test(attr(…)))]`, or else `#![allow(unused)]`. */
  attributes: string[];
  /** The `extern crate` item for the library. */
  externCrate?: string;
  /** Where the paths of `include!` and its kin start. */
  folder: string;
}

export interface CodeLine {
  text: string;
  /** Where the line was written. A line that bookrunner adds has no origin. */
  origin?: Place;
  hidden?: boolean;
}

/** What a book's own files say, before the config has its say. */
export type BookContent = Pick<
  Book,
  'name' | 'source' | 'folder' | 'manifest' | 'blocks' | 'chapters' | 'unlisted'
> & {
  /** Undefined if the book has no place to name one. */
  edition?: Edition;
  /** Variables that every book of its kind needs. */
  env?: Environment;
};

/** What reading a book needs of the run. */
export interface BookContext {
  packages: Packages;
  cache: Cache;
  problems: Problem[];
  signal?: AbortSignal;
  /** Seconds for each preprocessor. */
  timeout?: number;
  levels?: ProblemLevels;
}

/** What the readers of Markdown and HTML take from the run and from the book's config. */
export interface Reading extends Pick<BookContext, 'signal' | 'timeout' | 'levels'> {
  /** Globs of the chapters to leave out. */
  exclude?: readonly string[];
  /** The source folder of the configured book, if only a part of it is read. */
  partOf?: string;
  /** Left unset, there is a warning if the book has preprocessors. */
  preprocess?: boolean;
  /** Whether the folder is a suite of `.rs` files. Left unset, it is one if it has no Markdown. */
  files?: boolean;
  /** What a file of a suite expects if it does not say. */
  defaultMode?: SuiteMode;
}
