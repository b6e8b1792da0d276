import { type Command, Option } from 'commander';
import { placeOf } from '../example/example.js';
import { listHarnesses } from '../pipeline/harnesses/harness-list.js';
import { loadProject } from '../pipeline/load.js';
import { selectExamples } from '../pipeline/load/select.js';
import { renderHarnessList } from '../report/terminal/harness-list.js';
import { plainLine } from '../report/wording/plain-text.js';
import { SetupError } from '../support/errors.js';
import { displayPath } from '../support/paths.js';
import { endWithProblems } from './output/end-command.js';
import {
  addExamples,
  addFilterOption,
  addLoadOptions,
  addSkipOption,
  BOOKS_HELP,
  type LoadFlags,
  loadOptions,
} from './options/common.js';

interface ListFlags extends LoadFlags {
  format: 'pretty' | 'markdown' | 'json';
  harnesses?: boolean;
  tests?: boolean;
}

export function addListCommand(program: Command): void {
  const command = program
    .command('list')
    .description('list the examples, or their harnesses; runs nothing')
    .argument('[book...]', `${BOOKS_HELP}; with --harnesses also a .rs file`);
  addLoadOptions(addSkipOption(addFilterOption(command)))
    .option('--harnesses', 'list proof harnesses and contracts; a filter can then be part of a name')
    .option('--tests', "with --harnesses, include a crate's test code, as `cargo kani --tests` does")
    .addOption(
      new Option('--format <format>', 'how to print the list')
        .choices(['pretty', 'markdown', 'json'])
        .default('pretty'),
    )
    .action((books: string[], flags: ListFlags) =>
      (flags.harnesses ? printHarnesses : printExamples)(books, flags),
    );
  addExamples(command, 'list nomicon --filter Ownership', 'list --harnesses Cargo.toml --format json');
}

async function printHarnesses(books: string[], flags: ListFlags): Promise<void> {
  if (flags.skip) throw new SetupError('`--skip` does not work with `--harnesses`; use `--filter`');
  const { list, problems } = await listHarnesses({ ...loadOptions(books, flags), tests: flags.tests });
  console.log(renderHarnessList(list, flags.format));
  endWithProblems(problems);
}

async function printExamples(books: string[], flags: ListFlags): Promise<void> {
  if (flags.format === 'markdown') throw new SetupError('`--format markdown` needs `--harnesses`');
  if (flags.tests) throw new SetupError('`--tests` needs `--harnesses`');
  const project = await loadProject(loadOptions(books, flags));
  const examples = selectExamples(project, flags.filter);
  if (flags.format === 'json') {
    const rows = examples.map(({ id, book, file, line, info, edition, fingerprint }) => {
      return { id, book: book.name, file, line, tags: info, edition, fingerprint };
    });
    console.log(JSON.stringify(rows, null, 2));
  } else {
    const rows = examples.map((example) => [
      example.id,
      `${displayPath(placeOf(example).file)}:${example.line}`,
      example.info,
    ]);
    process.stdout.write(rows.map((row) => `${row.map(plainLine).join('\t').trimEnd()}\n`).join(''));
  }
  project.cache.trim();
  endWithProblems(project.problems);
}
