import type { Command } from 'commander';
import { resolveArgument } from '../support/paths.js';
import { collect } from './options/collect.js';
import { addExamples, addFilterOption, addLoadOptions, addOutOption, BOOKS_HELP } from './options/common.js';
import type * as Actions from './props/actions.js';

export function addPropsCommand(program: Command): void {
  const props = program.command('props').description('edit the props of examples, and keep them current');
  addExamples(props, 'props check', 'props set --help');

  function add(name: keyof typeof Actions, description: string, ...examples: string[]): Command {
    const command = props
      .command(name)
      .description(description)
      .option('--book <book>', `${BOOKS_HELP} (repeatable)`, collect)
      // Imported late, so that other commands do not wait for the editing code.
      .action(async (...args: unknown[]) => {
        const action = (await import('./props/actions.js'))[name] as (...args: unknown[]) => Promise<void>;
        await action(...args);
      });
    if (name !== 'check') command.option('--dry-run', 'show the changes, and write nothing');
    return addExamples(addLoadOptions(command), ...examples);
  }

  const ID_HELP = "the example's id, a part of it, or file.md:LINE";
  add(
    'set',
    "add directives to an example's props, replacing those of the same kind",
    'props set "Book/Chapter/12" verify-fail "reason: it overflows"',
  )
    .argument('<id>', ID_HELP)
    .argument('<directive...>', 'as in a props file, without the //');
  add(
    'unset',
    "remove directives from an example's props",
    'props unset "Book/Chapter/12" verify-fail reason',
  )
    .argument('<id>', ID_HELP)
    .argument('[directive...]', 'their names (default: all)');
  add(
    'check',
    'report orphaned, moved and conflicting props; runs nothing',
    'props check --book path/to/book',
  );
  add('sync', "anchor props, and rename them to their examples' current ids", 'props sync --dry-run').option(
    '--prune',
    'delete the props whose example is gone',
  );
  add(
    'move',
    'give props, with their .diff, to another example',
    'props move configs/books/Book/Chapter/12.props "Book/Chapter/15"',
  )
    .argument('<file>', 'a .props or .diff file', resolveArgument)
    .argument('<id>', ID_HELP);
  const bless = add(
    'bless',
    "record the last run's failures as expected, and remove expectations that no longer fail",
    'props bless --filter Ownership',
  );
  bless.option('--gap <name>', 'only the failures of this gap');
  const review = add(
    'review',
    "go through the last run's new failures gap by gap, in a terminal",
    'props review',
  );
  for (const command of [bless, review])
    addOutOption(addFilterOption(command)).option(
      '--tool <name>',
      'only this tool of the run (repeatable)',
      collect,
    );
}
