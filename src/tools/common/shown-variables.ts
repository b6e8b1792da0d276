import { type Environment, withoutNpmFolders } from '../../config/environment.js';

/** The variables that a command must spell out: what the user's own shell already has need not be repeated. */
export function shownVariables(env: Environment): Environment {
  const own = (name: string): string | undefined =>
    name === 'PATH' ? withoutNpmFolders(process.env.PATH ?? '') : process.env[name];
  return Object.fromEntries(Object.entries(env).filter(([name, value]) => own(name) !== value));
}
