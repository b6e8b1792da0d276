// The flags that say how books are read, among them those of `mdbook test`.
import type { Command } from 'commander';
import type { BookOptions } from '../../pipeline/options.js';
import { resolveArgument } from '../../support/paths.js';
import { collect } from './collect.js';

/** The parsed flags of `addBookOptions` and `addChapterOption`. */
export interface BookFlags extends Pick<
  BookOptions,
  'preprocess' | 'looseTags' | 'denyWarnings' | 'sandbox'
> {
  libraryPath?: string[];
  chapter?: string[];
}

export function addBookOptions(command: Command): Command {
  return command
    .option(
      '-L, --library-path <dir>',
      'where `extern crate` finds libraries (repeatable, or with commas)',
      (list: string, previous: string[] = []) => [
        ...previous,
        ...list.split(',').filter(Boolean).map(resolveArgument),
      ],
    )
    .option('--preprocess', "run the book's preprocessors, as `mdbook test` does")
    .option('--loose-tags', 'take every block whose first word is `rust` or `rs`, in any case')
    .option('--deny-warnings', 'make every warning an error')
    .option('--sandbox', "run the books' code without the network or your files (needs bubblewrap)");
}

export function addChapterOption(command: Command): Command {
  return command.option('-c, --chapter <name>', "a chapter's exact title or path (repeatable)", collect);
}

export function bookOptions({
  libraryPath,
  chapter,
  preprocess,
  looseTags,
  denyWarnings,
  sandbox,
}: BookFlags): BookOptions {
  return { libraryPaths: libraryPath, chapters: chapter, preprocess, looseTags, denyWarnings, sandbox };
}
