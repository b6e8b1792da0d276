import { commandPartsOf } from '../../../results/invocation.js';
import type { Results } from '../../../results/schema.js';
import { shellCommand } from '../../../support/shell-words.js';
import { expandingHome } from '../shared/home.js';

/** The command that runs one example again, with the books, config, props and flags of this run. */
export function rerunCommand(invocation: Results['invocation'], id: string, tool: string): string {
  const { books = [], flags = [] } = invocation ?? {};
  const { program, configFlags } = commandPartsOf(invocation);
  const command = shellCommand([
    ...program,
    'run',
    ...books,
    ...configFlags,
    ...flags,
    ...['--tool', tool, '--filter', id],
  ]);
  return expandingHome(command);
}
