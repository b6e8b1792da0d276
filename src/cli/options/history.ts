import { type Command, Option } from 'commander';
import { resolveArgument } from '../../support/paths.js';

export function addHistoryOptions(command: Command): Command {
  const history = new Option('--history <dir>', 'add this run to a folder of runs, and show the trend');
  return command
    .addOption(history.argParser(resolveArgument).conflicts('watch'))
    .option('--label <text>', 'the name of this run in the history (default: the time)');
}
