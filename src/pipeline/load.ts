import { basename, resolve } from 'node:path';
import type { Book } from '../book/book.js';
import { loadBook } from '../book/load.js';
import { locateBooks } from '../book/locate.js';
import { type Cache, cacheFolder, NO_CACHE, openCache } from '../cache/cache.js';
import { loadConfig } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { collectExamples } from '../example/collect.js';
import { UniqueTitles } from '../example/ids.js';
import { distinctProblems, type Problem } from '../model/problem.js';
import { readPropsEntries } from '../props/files.js';
import { Matching } from '../props/anchor/match.js';
import { prepareExamples, type PreparedExample } from '../props/prepare.js';
import { unmatchedProblems } from '../props/anchor/unmatched.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFolder } from '../support/paths.js';
import { featureProblems } from '../tools/harnesses/options.js';
import { toolNames } from '../tools/registry.js';
import type { LoadOptions } from './options.js';

export interface Project {
  config: Config;
  cache: Cache;
  books: Book[];
  /** Every example of the books, whatever the filters. */
  examples: PreparedExample[];
  /** The absolute folder of the props. */
  configs: string;
  props: Matching;
  problems: Problem[];
  /** Those of the problems that reading the books gave. */
  bookProblems: Problem[];
}

/** Reads the config, the books and their props. Nothing is compiled. */
export async function loadProject(
  options: LoadOptions & { configsMayBeMissing?: boolean },
): Promise<Project> {
  const config = loadConfig(options.config);
  const configs = resolve(options.configs ?? 'configs');
  if (options.configs !== undefined && !options.configsMayBeMissing && !isFolder(configs)) {
    throw new SetupError(`the props folder \`${displayPath(configs)}\` does not exist`);
  }
  const cache =
    options.cache === false ? NO_CACHE : openCache(cacheFolder(), config['cache-limit-mib'] * 2 ** 20);
  const problems: Problem[] = [];

  const locations = await locateBooks(options.books ?? [], config, problems);
  const foundEveryBook = !options.books?.length && problems.length === 0;
  const titles = new UniqueTitles();
  const books: Book[] = [];
  for (const location of locations) {
    const book = await loadBook(location, cache, problems);
    books.push({ ...book, name: titles.take(book.name, basename(location.path)) });
  }

  const collected = books.flatMap((book) => collectExamples(book, problems));
  const bookProblems = [...problems];
  const tools = toolNames(config);
  const bookNames = books.map((book) => book.name);
  const entries = readPropsEntries(configs, { bookNames, tools, reportOthers: foundEveryBook }, problems);
  const props = new Matching(entries, collected);
  problems.push(...unmatchedProblems(props));
  const examples = prepareExamples(collected, props, tools, problems);
  problems.push(...featureProblems(examples, config, resolve(options.config ?? 'bookrunner.toml')));
  return {
    config,
    cache,
    books,
    examples,
    configs,
    props,
    bookProblems,
    problems: distinctProblems(problems),
  };
}
