import { join } from 'node:path';
import type { Cache } from '../cache/cache.js';
import type { Problem } from '../model/problem.js';
import { foldName, isFile } from '../support/paths.js';
import type { Book } from './book.js';
import type { BookLocation } from './locate.js';
import { readMarkdownBook } from './markdown/read.js';
import { OFFICIAL_BOOKS } from './official.js';
import { readRenderedBook } from './rendered/read.js';

/** Reads a book in whichever form it has. What cannot be used goes to `problems`, and the rest is returned. */
export async function loadBook(
  { path, config }: BookLocation,
  cache: Cache,
  problems: Problem[],
): Promise<Book> {
  const read = isRendered(path) ? readRenderedBook : readMarkdownBook;
  const content = await read(path, cache, problems);
  // The Rust project tests its books with unstable features allowed.
  const official = OFFICIAL_BOOKS.find((book) => foldName(book.title) === foldName(content.name));
  return {
    ...content,
    name: config.title ?? content.name,
    edition: config.edition ?? content.edition,
    env: { ...(official && { RUSTC_BOOTSTRAP: '1' }), ...config.env },
    url: config.url ?? (official && `https://doc.rust-lang.org/${official.name}/`),
    manifest: config.manifest,
    taggedOnly: config['tagged-only'] ?? false,
  };
}

function isRendered(path: string): boolean {
  const has = (file: string): boolean => isFile(join(path, file));
  return (
    !has('book.toml') && !has('SUMMARY.md') && (has('toc.html') || (has('index.html') && has('print.html')))
  );
}
