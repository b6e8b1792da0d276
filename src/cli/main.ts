#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { SetupError } from '../support/errors.js';
import { VERSION } from '../support/package.js';
import { addCovCommand } from './cov.js';
import { addDiffCommand } from './diff.js';
import { describeError } from './end-command.js';
import { ExitCode } from './exit-code.js';
import { addFetchCommand } from './fetch.js';
import { addListCommand } from './list.js';
import { addMergeCommand } from './merge.js';
import { addExamples } from './options.js';
import { addPropsCommand } from './props.js';
import { addRunCommand } from './run.js';
import { addShowCommand } from './show.js';

const NEEDS_WSL =
  'bookrunner needs Linux or another Unix. On Windows, run it inside WSL, which `wsl --install` sets up.';

// A run is over before V8's inlining has earned back its cost, which it takes from the jobs' cores.
setFlagsFromString('--no-turbo-inlining');

const program = new Command('bookrunner')
  .description('Run every example of a Rust book through check, codegen and verify.')
  .version(VERSION)
  .exitOverride();
addExamples(program, 'path/to/book', 'run --help');
addRunCommand(program);
addListCommand(program);
addShowCommand(program);
addPropsCommand(program);
addFetchCommand(program);
addMergeCommand(program);
addDiffCommand(program);
addCovCommand(program);

// A reader such as `head` may leave early. The run goes on, and ends its processes properly.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  if (process.platform === 'win32') throw new SetupError(NEEDS_WSL);
  await program.parseAsync();
} catch (error) {
  process.exitCode =
    error instanceof CommanderError && error.exitCode === 0 ? ExitCode.asExpected : ExitCode.couldNotRun;
  // commander has printed its own.
  if (!(error instanceof CommanderError)) console.error(describeError(error));
}
