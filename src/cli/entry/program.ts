// The start-up and error handling that both executables share.
import { setFlagsFromString } from 'node:v8';
import { CommanderError } from 'commander';
import { SetupError } from '../../support/errors.js';
import { describeError } from '../output/end-command.js';
import { ExitCode } from '../output/exit-code.js';

const NEEDS_WSL =
  'bookrunner needs Linux or another Unix. On Windows, run it inside WSL, which `wsl --install` sets up.';

/** Runs the command, and turns whatever stops it into a message and an exit code. */
export async function runProgram(command: () => Promise<unknown>): Promise<void> {
  // A run is too short for V8's inlining to pay off, and optimising takes CPU time from the jobs.
  setFlagsFromString('--no-turbo-inlining');
  // Ignores a closed pipe, as under `| head`, so that the run still ends its processes properly.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

  try {
    if (process.platform === 'win32') throw new SetupError(NEEDS_WSL);
    await command();
  } catch (error) {
    process.exitCode =
      error instanceof CommanderError && error.exitCode === 0 ? ExitCode.asExpected : ExitCode.couldNotRun;
    // commander has already printed its message.
    if (!(error instanceof CommanderError)) console.error(describeError(error));
  }
}
