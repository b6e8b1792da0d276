import type { Command } from 'commander';
import type { Fetched } from '../book/fetch/fetch.js';
import { checkoutPath } from '../book/locate.js';
import { loadConfig } from '../config/load.js';
import { plainLine } from '../report/wording/plain-text.js';
import { displayPath, resolveArgument } from '../support/paths.js';
import { ExitCode } from './output/exit-code.js';
import { addExamples } from './options/common.js';

export function addFetchCommand(program: Command): void {
  const command = program
    .command('fetch')
    .description('get the Markdown of books with git')
    .argument(
      '[book...]',
      'names from the config, or of the official books (default: all that have a source)',
    )
    .option('--config <file>', 'the config file (default: bookrunner.toml)', resolveArgument)
    .option('--dry-run', 'show where each book would come from, and contact nothing')
    .action(fetch);
  addExamples(command, 'fetch nomicon reference');
}

async function fetch(books: string[], flags: { config?: string; dryRun?: boolean }): Promise<void> {
  const config = loadConfig(flags.config);
  const { sourcesOf, withoutCredentials } = await import('../book/fetch/source.js');
  const sources = await sourcesOf(books, config);
  if (flags.dryRun) {
    for (const { name, git, rev, dir } of sources) {
      console.log(
        plainLine(
          `${name}: \`${dir}\` of ${withoutCredentials(git)} at ${rev} -> ${displayPath(checkoutPath(name, config))}`,
        ),
      );
    }
    return;
  }

  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interruption.abort());
  const { fetchBooks } = await import('../book/fetch/fetch.js');
  const states = new Set<Fetched['state']>();
  for await (const fetched of fetchBooks(sources, config, interruption.signal)) {
    (fetched.state === 'failed' ? console.error : console.log)(plainLine(describe(fetched)));
    states.add(fetched.state);
  }
  if (states.has('fetched')) console.log('`bookrunner props sync` renames the props to match.');
  if (states.has('failed')) process.exitCode = ExitCode.failures;
  if (interruption.signal.aborted) process.exitCode = ExitCode.interrupted;
}

function describe(fetched: Fetched): string {
  if (fetched.state === 'failed') return `error: ${fetched.name} was not fetched: ${fetched.message}`;
  const [folder, commit] = [displayPath(fetched.folder), fetched.commit.slice(0, 12)];
  if (fetched.state === 'current') {
    return `${fetched.name}: ${folder} is already at ${commit}${fetched.isEdited ? ', with local edits' : ''}`;
  }
  const was = fetched.previous ? ` (was ${fetched.previous.slice(0, 12)})` : '';
  return `${fetched.name}: fetched ${commit}${was} into ${folder}`;
}
