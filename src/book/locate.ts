import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { execa } from 'execa';
import type { BookConfig, Config } from '../config/schema.js';
import { errorAt, type Problem, warningAt } from '../model/problem.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, resolveArgument, userFolder } from '../support/paths.js';
import { didYouMean } from '../support/suggest.js';
import { OFFICIAL_BOOKS } from './official.js';

// `run` is the default command, so a misspelt command arrives here as a book.
const COMMANDS = ['run', 'list', 'show', 'props', 'fetch', 'merge', 'diff', 'cov'];

export interface BookLocation {
  path: string;
  config: BookConfig;
}

/** Finds the books that `wanted` names, or the default ones. A configured book that is absent is a problem. */
export async function locateBooks(
  wanted: readonly string[],
  config: Config,
  problems: Problem[],
): Promise<BookLocation[]> {
  const names = [...Object.keys(config.books), ...OFFICIAL_BOOKS.map((book) => book.name)];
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
    const isOfficial = own.path === undefined && OFFICIAL_BOOKS.some((book) => book.name === name);
    const rendered = isOfficial && !existsSync(checkout) ? await (docs ??= installedDocs()) : undefined;
    const path = rendered === undefined ? checkout : join(rendered, name);
    if (existsSync(path)) {
      locations.push({ path, config: own });
    } else {
      const remedy = isOfficial
        ? `run \`rustup component add rust-docs\` for the rendered book, or \`bookrunner fetch ${name}\` for its Markdown`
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
      "there is no book here, so the official books run; for the examples in this package's doc comments, use `bookrunner Cargo.toml`";
    problems.push(warningAt({ file: manifest }, 'package-not-run', message));
  }
  return OFFICIAL_BOOKS.map((book) => book.name);
}

function locateByPath(argument: string, names: readonly string[], config: Config): BookLocation {
  const path = resolveArgument(argument);
  if (!existsSync(path)) {
    const help =
      didYouMean(argument, [...names, ...COMMANDS]) || `; the names are ${[...new Set(names)].join(', ')}`;
    throw new SetupError(`\`${displayPath(path)}\` is neither a path nor the name of a book${help}`);
  }
  const name = Object.keys(config.books).find((name) => checkoutPath(name, config) === path);
  return { path, config: config.books[name ?? ''] ?? {} };
}

/** rustup installs the official books, rendered, with each toolchain. */
async function installedDocs(): Promise<string | undefined> {
  const { failed, stdout } = await execa('rustc', ['--print', 'sysroot'], { reject: false, stdin: 'ignore' });
  return failed ? undefined : join(stdout, 'share/doc/rust/html');
}
