// Helpers for the commands that reports show, which reproduce a stage in the user's shell.
import { type Environment, withoutNpmFolders } from '../../config/environment.js';
import { displayPath } from '../../support/paths.js';
import { isShellVariable, quoteWord } from '../../support/shell-words.js';
import type { Job } from '../tool.js';

/** The variables that a shown command must set: those that neither the user's shell nor `withPackageVariables` sets. */
export function shownVariables(env: Environment, { crates }: Pick<Job, 'crates'> = {}): Environment {
  const own = (name: string): string | undefined =>
    (isShellVariable(name) ? crates?.env[name] : undefined) ??
    (name === 'PATH' ? withoutNpmFolders(process.env.PATH ?? '') : process.env[name]);
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => own(name) !== value));
}

/** Sources the file with Cargo's twenty or so variables. The subshell keeps them out of the user's shell. */
export function withPackageVariables({ crates }: Job, command: string): string {
  return crates ? `(. ${quoteWord(crates.files.env)} && ${command})` : command;
}

/** Stands for the user's current folder until `inWorkingDir` replaces it. Chosen so that it is never quoted. */
export const START_FOLDER = '@start-folder@';

export function inWorkingDir({ workingDir }: Job, command: string): string {
  if (!workingDir) return command.replaceAll(START_FOLDER, '.');
  const rest = command.replaceAll(`'${START_FOLDER}`, `"$OLDPWD"'`).replaceAll(START_FOLDER, '"$OLDPWD"');
  return `(cd ${quoteWord(displayPath(workingDir.path))} && ${rest})`;
}
