import { basename, join } from 'node:path';
import type { Cache } from '../cache/cache.js';
import type { Problem } from '../model/problem.js';
import { isFile } from '../support/paths.js';
import type { BookContent, Reading } from './book.js';
import { readMarkdownBook } from './markdown/read.js';
import { readRenderedBook } from './rendered/read.js';
import { isSuite } from './suite/files.js';

/** Picks the reader for a book by the files that it has. Packages are read by `readDocComments` instead. */
export async function readBook(
  path: string,
  cache: Cache,
  problems: Problem[],
  reading: Reading,
): Promise<BookContent> {
  if (basename(path) === 'std' && isFile(join(path, '../src/std/lib.rs.html')))
    return (await import('./std/read.js')).readStandardLibrary(path, cache, problems, reading);
  if (!reading.files && isRendered(path)) return readRenderedBook(path, cache, problems, reading);
  if (isSuite(path, reading, problems))
    return (await import('./suite/read.js')).readSuite(path, problems, reading);
  return readMarkdownBook(path, cache, problems, reading);
}

function isRendered(path: string): boolean {
  const has = (file: string): boolean => isFile(join(path, file));
  return (
    !has('book.toml') && !has('SUMMARY.md') && (has('toc.html') || (has('index.html') && has('print.html')))
  );
}
