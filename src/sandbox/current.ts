// The sandbox of the current run. Code that starts a process reads it from here, so no caller can forget to pass it on.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Environment } from '../config/environment.js';
import { confine, type Launch } from './bubblewrap.js';
import { guardingLinks } from './links.js';
import type { Access, Sandbox } from './sandbox.js';

interface Slot {
  sandbox?: Sandbox;
}

const ofCommand: Slot = {};
const ofLibraryCalls = new AsyncLocalStorage<Slot>();

export function currentSandbox(): Sandbox | undefined {
  return (ofLibraryCalls.getStore() ?? ofCommand).sandbox;
}

export function setSandbox(sandbox: Sandbox | undefined): void {
  (ofLibraryCalls.getStore() ?? ofCommand).sandbox = sandbox;
}

/** Gives a library call its own sandbox setting, because concurrent calls may use different sandboxes or none. */
export function withOwnSandbox<T>(action: () => T): T {
  return ofLibraryCalls.run({}, action);
}

/** All of the user's variables, or in the sandbox only the settings of build tools. */
export function userVariables(): Environment {
  return currentSandbox()?.userVariables() ?? (process.env as Environment);
}

/** Runs the command through `start`, inside the sandbox if there is one. */
export function inSandbox<C extends Launch & Access, T>(
  command: C,
  start: (command: C) => Promise<T>,
): Promise<T> {
  const sandbox = currentSandbox();
  if (!sandbox) return start(command);
  const confined = { ...command, ...confine(...sandbox.prepare(command)) };
  return guardingLinks(command.writable ?? [], () => start(confined));
}

/** execa's arguments for a read-only query, such as `rustc --print`. `env` adds to the user's variables. */
export function confinedCall<const O extends { env?: Environment; cwd?: string; reject: false }>(
  program: string,
  args: readonly string[],
  options: O,
): [string, readonly string[], O] {
  const sandbox = currentSandbox();
  if (!sandbox) return [program, args, options];
  const env = { ...sandbox.userVariables(), ...options.env };
  const cwd = options.cwd ?? process.cwd();
  const launch = confine(...sandbox.prepare({ program, args: [...args], cwd, env, sharesTerminal: true }));
  return [launch.program, launch.args, { ...options, cwd: launch.cwd, env: launch.env, extendEnv: false }];
}
