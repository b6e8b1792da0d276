import type { Results } from '../../../results/schema.js';
import { shellCommand } from '../../../support/shell-words.js';
import { expandingHome } from '../shared/home.js';

/** The command that runs one example again, with the books, config, props and flags of this run. */
export function rerunCommand(invocation: Results['invocation'], id: string, tool: string): string {
  const { program = ['bookrunner'], books = [], config, configs, flags = [] } = invocation ?? {};
  const command = shellCommand([
    ...program,
    'run',
    ...books,
    ...(config === undefined ? [] : ['--config', config]),
    ...(configs === undefined ? [] : ['--configs', configs]),
    ...flags,
    ...['--tool', tool, '--filter', id],
  ]);
  return expandingHome(command);
}
