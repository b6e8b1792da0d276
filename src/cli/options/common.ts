import { Command, InvalidArgumentError } from 'commander';
import type { LoadOptions, RunOptions } from '../../pipeline/options.js';
import { MAX_TIMEOUT_SECONDS } from '../../props/directive.js';
import { resolveArgument } from '../../support/paths.js';
import type { HarnessOptions } from '../../tools/harnesses/options.js';
import { addBookOptions, addChapterOption, type BookFlags, bookOptions } from './book.js';
import { collect } from './collect.js';
import { addHarnessOptions, harnessOptions } from './harnesses.js';
import { addPackageOptions, type PackageFlags, packageOptions } from './packages.js';

/** The parsed flags of `addLoadOptions`. */
export interface LoadFlags extends PackageFlags, BookFlags {
  filter?: string[];
  skip?: string[];
  config?: string;
  configs?: string;
  cache: boolean;
}

/** The parsed flags of `addToolOptions`. */
export interface ToolFlags extends HarnessOptions {
  tool?: string[];
  out?: string;
}

export const BOOKS_HELP =
  'a name from the config, an mdBook, a folder of Markdown, a .md file, a Cargo.toml, or a rendered book';

export function addLoadOptions(command: Command): Command {
  return addBookOptions(addPackageOptions(command))
    .option('--config <file>', 'the config file (default: bookrunner.toml)', resolveArgument)
    .option('--configs <dir>', 'the folder of props (default: configs)', resolveArgument)
    .option('--no-cache', 'neither read nor write the cache');
}

export function addFilterOption(command: Command): Command {
  return addChapterOption(command).option(
    '--filter <text>',
    'part of an id, a folder, or file.md:LINE (repeatable)',
    collect,
  );
}

export function addSkipOption(command: Command): Command {
  return command.option('--skip <text>', 'leave out what --filter would select (repeatable)', collect);
}

export function addOutOption(command: Command): Command {
  return command.option('--out <dir>', 'the folder of the reports (default: reports)', resolveArgument);
}

export function addBaselineOption(command: Command): Command {
  return command.option(
    '--baseline <results>',
    'exit 1 only for what got worse since these results',
    resolveArgument,
  );
}

/** The options that decide which commands an example gets. */
export function addToolOptions(command: Command): Command {
  return addHarnessOptions(addOutOption(command)).option(
    '--tool <name>',
    'rustc (default), kani, or one from the config (repeatable)',
    collect,
  );
}

export function addExamples(command: Command, ...examples: string[]): Command {
  const heading = examples.length === 1 ? 'Example' : 'Examples';
  return command.addHelpText(
    'after',
    `\n${heading}:\n${examples.map((line) => `  bookrunner ${line}`).join('\n')}`,
  );
}

export function loadOptions(books: string[], flags: LoadFlags): LoadOptions {
  const { filter, skip, config, configs, cache } = flags;
  return {
    books,
    filters: filter,
    skips: skip,
    config,
    configs,
    cache,
    ...packageOptions(flags),
    ...bookOptions(flags),
  };
}

/** Parses the flags that an earlier run recorded. Flags that were not given are absent, not defaulted. */
export function parseLoadFlags(words: string[]): Partial<LoadFlags> {
  const command = addLoadOptions(new Command()).exitOverride().parse(words, { from: 'user' });
  return Object.fromEntries(
    Object.entries(command.opts()).filter(([key]) => command.getOptionValueSource(key) === 'cli'),
  );
}

export function toolOptions(flags: ToolFlags): RunOptions {
  return { tools: flags.tool, out: flags.out, ...harnessOptions(flags) };
}

export function parseCount(text: string): number {
  if (/^[1-9]\d{0,5}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number of at least 1.');
}

export function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return seconds;
  throw new InvalidArgumentError('Give a positive number of seconds.');
}

export function parseShard(text: string): RunOptions['shard'] {
  const [index = 0, count = 0] = /^\d{1,6}\/\d{1,6}$/.test(text) ? text.split('/').map(Number) : [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Give I/N with I from 1 to N, as in 2/4.');
}
