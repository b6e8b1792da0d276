import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { placeOf } from '../../example/example.js';
import { sourceReadsFiles } from '../../rust/file-use.js';
import { SOURCE_FILE } from './exit.js';
import type { Job, Workspace } from '../tool.js';

/** The chapter's folder, if compiling the example may read files beside it. */
export function folderToRead({ example }: Job): string | undefined {
  const { source } = example;
  return sourceReadsFiles(source) ? dirname(placeOf(example).file) : undefined;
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
  // The book may have an `example.rs` of its own.
  const path =
    chapterFolder === undefined
      ? SOURCE_FILE
      : relative(folder, join(mirror(chapterFolder, join(folder, 'book')), MIRRORED_SOURCE_FILE));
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

const MIRRORED_SOURCE_FILE = `bookrunner-${SOURCE_FILE}`;

/** Rebuilds the way down to `folder` under `root`, with a link for everything beside it. Returns its end. */
function mirror(folder: string, root: string): string {
  mkdirSync(join(root, folder), { recursive: true });
  let taken = join(folder, MIRRORED_SOURCE_FILE);
  while (taken !== dirname(taken)) {
    const parent = dirname(taken);
    for (const entry of entriesOf(parent)) if (entry !== taken) symlinkSync(entry, join(root, entry));
    taken = parent;
  }
  return join(root, folder);
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).map((name) => join(folder, name));
  } catch {
    // We may pass through it, but not list it.
    return [];
  }
}
