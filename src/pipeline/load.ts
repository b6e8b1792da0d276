import { basename, resolve } from 'node:path';
import type { Book } from '../book/book.js';
import { markIncludedDocs } from '../book/doc-comments/included.js';
import { refuseIdleKeys } from '../book/keys.js';
import { loadBooks } from '../book/load.js';
import { locateBooks } from '../book/locate.js';
import { type Cache, cacheFolder, NO_CACHE, openCache } from '../cache/cache.js';
import type { Packages } from '../cargo/packages.js';
import { loadConfig } from '../config/load.js';
import type { BookConfig, Config } from '../config/schema.js';
import { collectExamples } from '../example/collect.js';
import { UniqueTitles } from '../example/ids.js';
import { distinctProblems, type Problem } from '../model/problem.js';
import { readPropsEntries } from '../props/files.js';
import { Matching } from '../props/anchor/match.js';
import { prepareExamples, type PreparedExample } from '../props/prepare.js';
import { unmatchedProblems } from '../props/anchor/unmatched.js';
import { cacheFor, enterSandbox, showBook } from '../sandbox/setup.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFolder } from '../support/paths.js';
import { featureProblems } from '../tools/harnesses/options.js';
import { createTool, DEFAULT_TOOL, toolNames } from '../tools/registry.js';
import type { BookOptions, RunOptions } from './options.js';
import {
  followCargosCompiler,
  openPackages,
  packageSettingsOf,
  refuseIdleCargoFlags,
} from './load/packages.js';
import { mendable, settleProblems } from './load/problems.js';

export interface Project extends Pick<RunOptions, 'skips' | 'asCargo' | 'denyWarnings'> {
  config: Config;
  cache: Cache;
  packages: Packages;
  books: Book[];
  /** Every example of the books, whatever the filters. */
  examples: PreparedExample[];
  /** The absolute folder of the props. */
  configs: string;
  props: Matching;
  problems: Problem[];
  /** The problems found while reading the books, without those of the props. */
  bookProblems: Problem[];
  /** The titles or paths of the only chapters to work on. */
  chapters?: readonly string[];
}

/**
 * Reads the config, the books and their props. No example is compiled, but a package may be: for its doc
 * comments, and with `isForTools` to learn what rustdoc adds to Markdown that it includes.
 */
export async function loadProject(
  options: RunOptions & { configsMayBeMissing?: boolean; isForTools?: boolean },
): Promise<Project> {
  const config = loadConfig(options.config);
  if (options.asCargo) followCargosCompiler(config);
  enterSandbox(config, options);
  // The tools are probed while the books are read. An error surfaces later, when the run needs the tool.
  for (const name of options.isForTools ? (options.tools ?? [DEFAULT_TOOL]) : [])
    createTool(name, config).catch(() => undefined);
  const configs = resolve(options.configs ?? 'configs');
  if (options.configs !== undefined && !options.configsMayBeMissing && !isFolder(configs)) {
    throw new SetupError(`the props folder \`${displayPath(configs)}\` does not exist`);
  }
  const cache =
    options.cache === false
      ? NO_CACHE
      : cacheFor(openCache(cacheFolder(), config['cache-limit-mib'] * 2 ** 20), config);
  const problems: Problem[] = [];

  const locations = await locateBooks(options.books ?? [], config, problems);
  const foundEveryBook = !options.books?.length && problems.length === 0;
  const titles = new UniqueTitles();
  const books: Book[] = [];
  const packages = openPackages(config, cache, options);
  const context = {
    packages,
    cache,
    problems,
    signal: options.signal,
    timeout: options.timeout,
    levels: config.problems,
  };
  for (const location of locations) {
    const keys = location.config;
    location.config = { ...withOptions(keys, options), ...packageSettingsOf(options) };
    showBook(location);
    for (const book of await loadBooks(location, context)) {
      // The keys of an installed book, or of a part of one, were written for the whole book's Markdown, and may not apply.
      if (!location.isInstalled && location.partOf === undefined) refuseIdleKeys(location.path, keys, book);
      if (options.isForTools && book.package) await markIncludedDocs(book, context);
      books.push({ ...book, name: titles.take(book.name, basename(location.path)) });
    }
  }
  refuseIdleCargoFlags(books, options);

  const collected = books.flatMap((book) => collectExamples(book, problems));
  const bookProblems = settleProblems(problems, config.problems);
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
    packages,
    books,
    examples,
    configs,
    props,
    bookProblems,
    problems: settleProblems(
      mendable(distinctProblems(problems), locations),
      config.problems,
      options.denyWarnings,
    ),
    chapters: options.chapters,
    skips: options.skips,
    asCargo: options.asCargo,
    denyWarnings: options.denyWarnings,
  };
}

function withOptions(
  config: BookConfig,
  { libraryPaths = [], preprocess, looseTags }: BookOptions,
): BookConfig {
  return {
    ...config,
    'library-path': [...libraryPaths.map((path) => resolve(path)), ...(config['library-path'] ?? [])],
    preprocess: preprocess ?? config.preprocess,
    'loose-tags': looseTags ?? config['loose-tags'],
  };
}
