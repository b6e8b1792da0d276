import { type Command, Option } from 'commander';
import { placeOf } from '../example/example.js';
import { loadProject } from '../pipeline/load.js';
import { selectExamples } from '../pipeline/select.js';
import { plainLine } from '../report/plain-text.js';
import { displayPath } from '../support/paths.js';
import { concludeReading } from './conclude.js';
import {
  addExamples,
  addFilterOption,
  addLoadOptions,
  BOOKS_HELP,
  type LoadFlags,
  loadOptions,
} from './options.js';

interface ListFlags extends LoadFlags {
  format: 'pretty' | 'json';
}

export function addListCommand(program: Command): void {
  const command = program
    .command('list')
    .description('list the examples; runs nothing')
    .argument('[book...]', BOOKS_HELP);
  addLoadOptions(addFilterOption(command))
    .addOption(
      new Option('--format <format>', 'how to print the list').choices(['pretty', 'json']).default('pretty'),
    )
    .action(list);
  addExamples(command, 'list nomicon --filter Ownership');
}

async function list(books: string[], flags: ListFlags): Promise<void> {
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
  concludeReading(project.problems);
}
