import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { placeOf } from '../../example/example.js';
import { sourceReadsFiles } from '../../rust/file-use.js';
import { mirrorExcept } from '../../support/mirror.js';
import { SOURCE_FILE } from './exit.js';
import type { Job, Workspace } from '../tool.js';

/** The base of the example's relative paths: the folder of its chapter, or of its doc comment's source file. */
export function folderOfExample({ example }: Job): string {
  return example.doctest?.folder ?? dirname(placeOf(example).file);
}

/** The example's folder, if its code reads files at compile time. */
export function folderToRead(job: Job): string | undefined {
  return sourceReadsFiles(job.example.source) ? folderOfExample(job) : undefined;
}

export interface SourceFile {
  /** Relative to the workspace. */
  path: string;
  /** The source lies in a symlinked mirror of the book, so the result may depend on any of the book's files. */
  seesBook: boolean;
  write(source: string): void;
  /** Strips colours and scratch paths from a tool's output, and renames the source to `example.rs`. */
  tidy(output: string): string;
}

/** Places the source for a tool that cannot read stdin. Relative paths resolve as they do from the chapter. */
export function placeSource(job: Job, { folder }: Workspace): SourceFile {
  const chapterFolder = folderToRead(job);
  let path = SOURCE_FILE;
  if (chapterFolder !== undefined) {
    // The book may have an `example.rs` of its own.
    const beside = join(chapterFolder, `bookrunner-${SOURCE_FILE}`);
    mirrorExcept([beside], join(folder, 'book'));
    path = join('book', beside);
  }
  return {
    path,
    seesBook: chapterFolder !== undefined,
    write: (source) => writeFileSync(join(folder, path), source),
    tidy: (output) =>
      stripVTControlCharacters(output)
        .replaceAll(`${folder}/`, '')
        .replaceAll(path, SOURCE_FILE)
        .replaceAll(`${dirname(path)}/`, dirname(path) === '.' ? './' : ''),
  };
}
