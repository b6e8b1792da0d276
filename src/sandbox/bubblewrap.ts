// Turns a command into one that bubblewrap runs, and reads bubblewrap's exit as the command's.
import { constants } from 'node:os';
import type { Environment } from '../config/environment.js';

export interface Launch {
  program: string;
  args: string[];
  cwd: string;
  env: Environment;
}

/** One sandbox as plain data, which can be sent to the launcher. */
export interface Confinement {
  bubblewrap: string;
  options: string[];
  /** The variables that have the user's own values. */
  inherited: string[];
}

interface Ending {
  code?: number;
  signal?: string;
  startError?: string;
  output: string;
}

const SIGNAL_BASE = 128;
const SIGNAL_NAMES = new Map(
  Object.entries(constants.signals)
    .map(([name, number]): [number, string] => [number, name])
    // Of two names for a number, the first is the usual one.
    .reverse(),
);

/**
 * A variable from a book, such as `LD_PRELOAD`, must not act on bubblewrap itself, so it becomes an argument. The
 * user's own variables may be secrets, which every user could read in an argument.
 */
export function confine({ program, args, cwd, env }: Launch, confinement: Confinement): Launch {
  const { bubblewrap, options, inherited } = confinement;
  const variables = Object.entries(env);
  const settings = variables
    .filter(([name]) => !inherited.includes(name))
    .flatMap((pair) => ['--setenv', ...pair]);
  return {
    program: bubblewrap,
    args: [...options, ...settings, '--chdir', cwd, '--', program, ...args],
    cwd: '/',
    env: Object.fromEntries(variables.filter(([name]) => inherited.includes(name))),
  };
}

/** bubblewrap exits with 1 if it cannot start the command, and with 128 + N if signal N ended it. */
export function endingOfCommand<T extends Ending>(exit: T): T {
  const { code, output } = exit;
  // This must not pass for a compiler's rejection.
  if (code === 1 && output.startsWith('bwrap: '))
    return { ...exit, code: undefined, startError: output.trim() };
  const signal = code === undefined ? undefined : SIGNAL_NAMES.get(code - SIGNAL_BASE);
  return signal === undefined ? exit : { ...exit, code: undefined, signal };
}
