import { basename, dirname, extname, join, resolve } from 'node:path';
import { type Cache, remember } from '../../cache/cache.js';
import { DEFAULT_EDITION } from '../../model/edition.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { SetupError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { displayPath, isFile, isFolder, isInside } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import type { BookContent } from '../book.js';
import { type Outline, readChapters } from '../chapters.js';
import { type BookToml, readBookToml } from './book-toml.js';
import { chapterReader } from './chapter.js';
import { isMarkdownName, outlineOfFolder } from './folder-outline.js';

/** Reads an mdBook, a folder of Markdown, or one Markdown file. */
export async function readMarkdownBook(
  path: string,
  cache: Cache,
  problems: Problem[],
): Promise<BookContent> {
  const root = rootOf(path);
  const toml = readBookToml(root, problems);
  const folder = sourceFolder(root, toml);
  const isOneFile = isFile(path) && !['book.toml', 'SUMMARY.md'].includes(basename(path));
  const stem = basename(path, extname(path));
  if (isOneFile && !isMarkdownName(path)) {
    throw new SetupError(`\`${displayPath(path)}\` is not a book: give a folder or a \`.md\` file`);
  }

  let outline: Outline = { folder, entries: [] };
  if (toml && isOneFile) {
    outline = { folder: dirname(path), entries: [{ title: stem, file: basename(path), children: [] }] };
  } else if (toml) {
    outline = await readOutline(folder, cache, problems);
  }
  return {
    name: isOneFile ? stem : (toml?.title ?? basename(root)),
    source: 'markdown',
    folder: outline.folder,
    edition: toml?.edition ?? (isFile(join(root, 'book.toml')) ? DEFAULT_EDITION : undefined),
    chapters: await readChapters(
      outline,
      chapterReader(toml?.expandsIncludes ?? true, cache, problems),
      problems,
    ),
  };
}

/** A path within an mdBook's sources takes its settings, the edition above all, from that book. */
function rootOf(path: string): string {
  const start = isFile(path) ? dirname(path) : path;
  for (let root = start; root !== dirname(root); root = dirname(root)) {
    if (!isFile(join(root, 'book.toml'))) continue;
    const sources = sourceFolder(root, readBookToml(root, []));
    return (isFile(path) ? isInside(path, sources) : path === sources) ? root : start;
  }
  return start;
}

function sourceFolder(root: string, toml: BookToml | undefined): string {
  const isMdBook = isFile(join(root, 'book.toml')) || isFile(join(root, 'src/SUMMARY.md'));
  return isMdBook ? resolve(root, toml?.src ?? 'src') : root;
}

async function readOutline(folder: string, cache: Cache, problems: Problem[]): Promise<Outline> {
  if (!isFolder(folder)) {
    problems.push(
      errorAt(
        { file: folder },
        'bad-book-toml',
        "the book's source folder does not exist; correct `src` in book.toml",
      ),
    );
    return { folder, entries: [] };
  }
  const file = join(folder, 'SUMMARY.md');
  const summary = readTextFile(file, LIMITS.summaryBytes);
  if (summary.error !== undefined) {
    if (isFile(file)) {
      problems.push(errorAt({ file }, 'bad-summary', `the summary ${summary.error}`));
      return { folder, entries: [] };
    }
    if (isFile(join(folder, 'summary.md')) || isFile(join(folder, 'Summary.md'))) {
      problems.push(
        warningAt(
          { file },
          'misnamed-summary',
          `the summary ${summary.error}, so the folders are the outline`,
        ),
      );
    }
    return { folder, entries: outlineOfFolder(folder, problems) };
  }
  const { entries, faults } = await remember(cache, ['summary', summary.text], async () =>
    (await import('./summary.js')).parseSummary(summary.text),
  );
  for (const { line, message } of faults) problems.push(errorAt({ file, line }, 'bad-summary', message));
  return { folder, listedIn: file, entries };
}
