import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { execa } from 'execa';
import type { BookConfig, Config } from '../config/schema.js';
import { errorAt, type Problem, warningAt } from '../model/problem.js';
import { confinedCall } from '../sandbox/current.js';
import { SetupError } from '../support/errors.js';
import {
  displayPath,
  entriesOf,
  isFile,
  isFolder,
  isInside,
  resolveArgument,
  userFolder,
} from '../support/paths.js';
import { DOCS_IN_SYSROOT } from '../support/rustup.js';
import { didYouMean } from '../support/suggest.js';
import { isMarkdownName, isPassedOver } from './markdown/folder-outline.js';
import { isBookFile, sourcesOf } from './markdown/read.js';
import { INSTALLED_BOOKS, installedFolderOf, OFFICIAL_BOOKS } from './official.js';

// `run` is the default command, so a misspelt command arrives here as a book.
const COMMANDS = ['run', 'list', 'show', 'props', 'fetch', 'merge', 'diff', 'cov'];
// How far to look for a book that the user may have meant.
const SEARCH = { depth: 3, folders: 1000 };

export interface BookLocation {
  path: string;
  /** True for the rendered copy that rustup installed. */
  isInstalled?: boolean;
  config: BookConfig;
  /** If `path` is a chapter or subfolder of a configured book, that book's source folder. */
  partOf?: string;
}

/** Finds the books that `wanted` names, or the default ones. A configured book that is absent is a problem. */
export async function locateBooks(
  wanted: readonly string[],
  config: Config,
  problems: Problem[],
): Promise<BookLocation[]> {
  const names = [...Object.keys(config.books), ...INSTALLED_BOOKS.map((book) => book.name)];
  let docs: Promise<string | undefined> | undefined;
  const locations: BookLocation[] = [];

  for (const name of wanted.length > 0 ? wanted : defaultBooks(config, problems)) {
    const isName =
      Object.hasOwn(config.books, name) || (names.includes(name) && !existsSync(resolveArgument(name)));
    if (!isName) {
      locations.push(locateByPath(name, names, config));
      continue;
    }
    const own = config.books[name] ?? {};
    const checkout = checkoutPath(name, config);
    const isOfficial = own.path === undefined && INSTALLED_BOOKS.some((book) => book.name === name);
    const rendered = isOfficial && !existsSync(checkout) ? await (docs ??= installedDocs()) : undefined;
    const path = rendered === undefined ? checkout : join(rendered, installedFolderOf(name));
    if (existsSync(path)) {
      locations.push({ path, config: own, isInstalled: rendered !== undefined });
    } else {
      const orFetch = OFFICIAL_BOOKS.some((book) => book.name === name)
        ? `, or \`bookrunner fetch ${name}\` for its Markdown`
        : '';
      const remedy = isOfficial
        ? `run \`rustup component add rust-docs\` for the rendered book${orFetch}`
        : `correct its \`path\` in the config, or give it a \`git\` address and run \`bookrunner fetch ${name}\``;
      problems.push(
        errorAt({ file: checkout }, 'missing-book', `the book \`${name}\` is not on this machine: ${remedy}`),
      );
    }
  }
  return [...new Map(locations.map((location) => [location.path, location])).values()];
}

/** Where the Markdown of a named book is, or would be. */
export function checkoutPath(name: string, config: Config): string {
  return resolve(config.folder, config.books[name]?.path ?? join('books', name));
}

function defaultBooks(config: Config, problems: Problem[]): string[] {
  const configured = Object.keys(config.books);
  if (configured.length > 0) return configured;
  const isBook = (folder: string): boolean =>
    ['book.toml', 'src/SUMMARY.md', 'SUMMARY.md'].some((name) => isFile(join(folder, name)));
  const here = [userFolder(), process.cwd()].find(isBook);
  if (here !== undefined) return [here];
  const manifest = join(userFolder(), 'Cargo.toml');
  if (isFile(manifest)) {
    const message =
      "there is no book here, so the official books run; for the examples in this package's doc comments, use `cargo bookrunner` or `bookrunner Cargo.toml`";
    problems.push(warningAt({ file: manifest }, 'package-not-run', message));
  }
  const official = OFFICIAL_BOOKS.map((book) => book.name);
  for (const folder of booksBelow(userFolder())) {
    if (official.some((name) => checkoutPath(name, config) === folder)) continue;
    const message = `no book was named, so the official ones ran in place of this one; run \`bookrunner ${displayPath(folder)}\`, or give it a \`[books.NAME]\` table with a \`path\` in bookrunner.toml`;
    problems.push(warningAt({ file: join(folder, 'book.toml') }, 'book-in-subfolder', message));
  }
  return official;
}

function booksBelow(root: string): string[] {
  const books: string[] = [];
  let level = [root];
  for (let depth = 0; depth < SEARCH.depth; depth++) {
    const folders = level.flatMap(subfoldersOf).slice(0, SEARCH.folders);
    books.push(...folders.filter((folder) => isFile(join(folder, 'book.toml'))));
    level = folders.filter((folder) => !books.includes(folder));
  }
  return books;
}

function subfoldersOf(folder: string): string[] {
  return entriesOf(folder)
    .filter((entry) => entry.isDirectory() && !isPassedOver(entry.name))
    .map(({ name }) => join(folder, name));
}

function locateByPath(argument: string, names: readonly string[], config: Config): BookLocation {
  const path = resolveArgument(argument);
  if (argument === 'test' && !existsSync(path)) {
    throw new SetupError(
      'there is no `test` command, and no book of that name: `bookrunner` alone does what `mdbook test` does, and takes its flags; see docs/books.md',
    );
  }
  if (!existsSync(path)) {
    const help =
      didYouMean(argument, [...names, ...COMMANDS]) || `; the names are ${[...new Set(names)].join(', ')}`;
    throw new SetupError(`\`${displayPath(path)}\` is neither a path nor the name of a book${help}`);
  }
  const name = Object.keys(config.books).find((name) => checkoutPath(name, config) === path);
  return name === undefined ? locatePart(path, config) : { path, config: config.books[name] ?? {} };
}

/** A path within configured books gets the config of the innermost one. */
function locatePart(path: string, config: Config): BookLocation {
  const named = isBookFile(path) ? sourcesOf(path) : path;
  const [book] = Object.entries(config.books)
    .map(([name, own]) => ({ own, sources: sourcesOf(checkoutPath(name, config)) }))
    .filter(
      ({ sources }) =>
        isInside(named, sources) && (isFolder(named) || isMarkdownName(named) || named.endsWith('.rs')),
    )
    .sort((a, b) => b.sources.length - a.sources.length);
  if (!book) return { path, config: {} };
  const { own, sources } = book;
  if (named === sources) return { path, config: own };
  // The part is titled by its own name. Its file names are relative to its own folder, so the URL is extended to match.
  const way = relative(sources, isFolder(named) ? named : dirname(named));
  const url = own.url && way ? `${own.url.replace(/\/$/, '')}/${encodeURI(way)}/` : own.url;
  return { path, config: { ...own, title: undefined, url }, partOf: sources };
}

/** The folder of the rendered official books that rustup installs with each toolchain. */
async function installedDocs(): Promise<string | undefined> {
  const { failed, stdout } = await execa(
    ...confinedCall('rustc', ['--print', 'sysroot'], { reject: false, stdin: 'ignore' }),
  );
  return failed ? undefined : join(stdout, DOCS_IN_SYSROOT);
}
