import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { placeOf } from '../../example/example.js';
import { sourceReadsFiles } from '../../rust/file-use.js';
import { mirrorExcept } from '../../support/mirror.js';
import { SOURCE_FILE } from './exit.js';
import type { Job, Workspace } from '../tool.js';

/** Where the example's relative paths start: for a doc comment, at the source file that rustdoc found it in. */
export function folderOfExample({ example }: Job): string {
  return example.doctest?.folder ?? dirname(placeOf(example).file);
}

/** That folder, if the example's own code reads files while it is compiled. */
export function folderToRead(job: Job): string | undefined {
  return sourceReadsFiles(job.example.source) ? folderOfExample(job) : undefined;
}

export interface SourceFile {
  /** Relative to the workspace. */
  path: string;
  /** It lies among links to the book's files, any of which the result may depend on. */
  seesBook: boolean;
  write(source: string): void;
  /** A tool's output without colours and scratch paths, and with the source under its usual name. */
  tidy(output: string): string;
}

/** A place for the source, for a tool that needs a real file. Relative paths lead where they do from the chapter. */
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
