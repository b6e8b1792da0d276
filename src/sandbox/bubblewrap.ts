// Wraps a command in bubblewrap, and translates bubblewrap's exit status back to the command's.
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
  /** The names of the variables whose values come from the user's own environment. */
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
    // Reversed, so that the first and usual name wins if a signal has two.
    .reverse(),
);

/**
 * Wraps a command in bubblewrap. A book's variables are passed as `--setenv` arguments, so that one such as
 * `LD_PRELOAD` cannot affect bubblewrap itself. The user's variables stay in the environment: they may be secrets,
 * and other users can read arguments.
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
  // A failure of bubblewrap must not be mistaken for a compile error, which also exits with 1.
  if (code === 1 && output.startsWith('bwrap: '))
    return { ...exit, code: undefined, startError: output.trim() };
  const signal = code === undefined ? undefined : SIGNAL_NAMES.get(code - SIGNAL_BASE);
  return signal === undefined ? exit : { ...exit, code: undefined, signal };
}
