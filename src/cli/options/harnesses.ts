import { type Command, CommanderError } from 'commander';
import { colors } from '../../report/terminal/colors.js';
import type { HarnessOptions } from '../../tools/harnesses/options.js';
import { describeFeatures, faultOfFeature } from '../../tools/harnesses/unstable.js';

/** The parsed flags have the shape of `HarnessOptions`. */
export function addHarnessOptions(command: Command): Command {
  return command
    .option(
      '-Z, --unstable <feature>',
      'enable an unstable feature (repeatable); -Z help lists them',
      collectFeature,
    )
    .option('--fail-uncoverable', 'fail a harness unless each of its covers is satisfied')
    .option('--replay <choices>', 'run only the execution that a failed harness named');
}

export function harnessOptions({ unstable, failUncoverable, replay }: HarnessOptions): HarnessOptions {
  return { unstable, failUncoverable, replay };
}

function collectFeature(name: string, previous: string[] = []): string[] {
  if (name === 'help') {
    console.log(describeFeatures());
    throw new CommanderError(0, 'commander.helpDisplayed', '');
  }
  const fault = faultOfFeature(name);
  if (fault?.severity === 'warning') console.error(`${colors.yellow('warning')}: -Z: ${fault.message}`);
  return [...previous, name];
}
