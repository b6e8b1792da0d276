import { basename, dirname, extname, join, relative, resolve } from 'node:path';
import { type Cache, remember } from '../../cache/cache.js';
import { DEFAULT_EDITION } from '../../model/edition.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { SetupError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { displayPath, isFile, isFolder, isInside } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import type { BookContent, Chapter, Reading } from '../book.js';
import { everyEntry, type Outline, readChapters } from '../chapters.js';
import { excluder, type PathTest } from '../exclude.js';
import { type BookToml, isMdBook, readBookToml } from './book-toml.js';
import { ChapterReader } from './chapter.js';
import { isMarkdownName, outlineOfFolder } from './folder-outline.js';
import { gitIgnored } from './git-ignored.js';
import { notRunProblems, planPreprocessors } from './preprocess/plan.js';

/** Reads an mdBook, a folder of Markdown, or one file or subfolder of either. */
export async function readMarkdownBook(
  path: string,
  cache: Cache,
  problems: Problem[],
  reading: Reading = {},
): Promise<BookContent> {
  const root = rootOf(path);
  const toml = readBookToml(root, problems);
  const sources = sourceFolder(root, toml);
  const isOneFile = isFile(path) && !isBookFile(path);
  const isWhole = !isOneFile && (isFile(path) || path === root || path === sources);
  const stem = basename(path, extname(path));
  if (isOneFile && !isMarkdownName(path)) {
    throw new SetupError(`\`${displayPath(path)}\` is not a book: give a folder or a \`.md\` file`);
  }
  const book = {
    name: isOneFile ? stem : isWhole ? (toml?.title ?? basename(root)) : basename(path),
    source: 'markdown',
    folder: isOneFile ? dirname(path) : isWhole ? sources : path,
    edition: toml?.edition ?? (isFile(join(root, 'book.toml')) ? DEFAULT_EDITION : undefined),
  } as const;
  if (!toml) return { ...book, chapters: [] };

  const outline = isOneFile
    ? { folder: book.folder, entries: [{ title: stem, file: basename(path), children: [] }] }
    : await readOutline(
        book.folder,
        excluder(reading.partOf ?? book.folder, reading.exclude),
        cache,
        problems,
      );
  const plan = planPreprocessors(toml, problems);
  const expandsIncludes = plan.some(({ name }) => name === 'links');
  const reader = new ChapterReader(expandsIncludes, reading, cache, problems);
  if (reading.preprocess === undefined) problems.push(...notRunProblems(plan));
  let chapters: Chapter[];
  if (reading.preprocess && plan.some(({ isBuiltIn }) => !isBuiltIn)) {
    const { readPreprocessedChapters } = await import('./preprocess/preprocess.js');
    chapters = await readPreprocessedChapters(outline, { ...reading, toml, plan, sources, reader }, problems);
  } else {
    chapters = await readChapters(outline, reader.read, problems);
  }
  return { ...book, chapters, unlisted: await readUnlisted(outline, chapters, reader.includes.files, cache) };
}

/** The source folder of the book at `path`. */
export function sourcesOf(path: string): string {
  const root = isBookFile(path) ? dirname(path) : path;
  return sourceFolder(root, isMdBook(root) ? readBookToml(root, []) : undefined);
}

/** Whether the path is a file that, as an argument, means its whole book. */
export function isBookFile(path: string): boolean {
  return ['book.toml', 'SUMMARY.md'].includes(basename(path));
}

/**
 * The root of the mdBook whose sources contain `path`, so that its edition and other settings apply. Otherwise the
 * path's own folder.
 */
function rootOf(path: string): string {
  const start = isFile(path) ? dirname(path) : path;
  for (let root = start; root !== dirname(root); root = dirname(root)) {
    if (isFile(join(root, 'book.toml'))) return isInside(path, sourcesOf(root)) ? root : start;
  }
  return start;
}

function sourceFolder(root: string, toml: BookToml | undefined): string {
  return isMdBook(root) ? resolve(root, toml?.src ?? 'src') : root;
}

async function readOutline(
  folder: string,
  isExcluded: PathTest,
  cache: Cache,
  problems: Problem[],
): Promise<Outline> {
  if (!isFolder(folder)) {
    const message = "the book's source folder does not exist; correct `src` in book.toml";
    problems.push(errorAt({ file: folder }, 'bad-book-toml', message));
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
      const message = `the summary ${summary.error}, so the folders are the outline`;
      problems.push(warningAt({ file }, 'misnamed-summary', message));
    }
    const isIgnored = await gitIgnored(folder);
    return {
      folder,
      entries: outlineOfFolder(folder, (path) => isExcluded(path) || isIgnored(path), problems),
    };
  }
  const { entries, faults } = await remember(cache, ['summary', summary.text], async () =>
    (await import('./summary.js')).parseSummary(summary.text),
  );
  for (const { line, message } of faults) problems.push(errorAt({ file, line }, 'bad-summary', message));
  // A summary with errors may have lost entries, so its missing chapters must not be reported as unlisted.
  return { folder, listedIn: file, entries, isExcluded, isComplete: faults.length === 0 };
}

/** The Markdown files that the summary does not list and no chapter includes. Problems inside them are not reported. */
async function readUnlisted(
  { folder, listedIn, entries, isExcluded, isComplete }: Outline,
  chapters: Chapter[],
  included: ReadonlySet<string>,
  cache: Cache,
): Promise<Chapter[]> {
  if (!isComplete) return [];
  const listed = everyEntry([...entries, ...chapters]).map(({ file = '' }) => resolve(folder, file));
  const used = new Set([listedIn, ...listed, ...included].map((path) => path?.normalize('NFC')));
  const isLeftOut = (path: string): boolean => used.has(path.normalize('NFC')) || isExcluded?.(path) === true;
  const paths = everyEntry(outlineOfFolder(folder, isLeftOut, [])).flatMap(({ file }) =>
    file === undefined ? [] : join(folder, file),
  );
  if (paths.length === 0) return [];
  // Files that an excluded chapter includes count as excluded too.
  const excluded = listed
    .filter((path) => isExcluded?.(path))
    .map((file) => ({ title: '', file, children: [] }));
  const excludedReader = new ChapterReader(true, {}, cache, []);
  await readChapters({ folder, entries: excluded }, excludedReader.read, []);
  const isIgnored = await gitIgnored(folder);
  const unlisted = paths
    .filter((path) => !isIgnored(path) && !excludedReader.includes.files.has(path))
    .map((path) => ({ title: '', file: relative(folder, path), children: [] }));
  return readChapters({ folder, entries: unlisted }, new ChapterReader(false, {}, cache, []).read, []);
}
