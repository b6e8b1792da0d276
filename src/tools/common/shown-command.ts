// The parts of a command that reproduces a stage in the user's shell.
import { type Environment, withoutNpmFolders } from '../../config/environment.js';
import { displayPath } from '../../support/paths.js';
import { isShellVariable, quoteWord } from '../../support/shell-words.js';
import type { Job } from '../tool.js';

/** The variables that a command must spell out: not those that the user's shell or `withPackageVariables` has. */
export function shownVariables(env: Environment, { crates }: Pick<Job, 'crates'> = {}): Environment {
  const own = (name: string): string | undefined =>
    (isShellVariable(name) ? crates?.env[name] : undefined) ??
    (name === 'PATH' ? withoutNpmFolders(process.env.PATH ?? '') : process.env[name]);
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => own(name) !== value));
}

/** Cargo sets some twenty variables, so a file holds them. The parentheses keep them out of the user's shell. */
export function withPackageVariables({ crates }: Job, command: string): string {
  return crates ? `(. ${quoteWord(crates.files.env)} && ${command})` : command;
}

/** In a command for `inWorkingDir`, the folder that the user is in. It needs no quotes. */
export const START_FOLDER = '@start-folder@';

export function inWorkingDir({ workingDir }: Job, command: string): string {
  if (!workingDir) return command.replaceAll(START_FOLDER, '.');
  const rest = command.replaceAll(`'${START_FOLDER}`, `"$OLDPWD"'`).replaceAll(START_FOLDER, '"$OLDPWD"');
  return `(cd ${quoteWord(displayPath(workingDir.path))} && ${rest})`;
}
