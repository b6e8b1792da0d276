import { accessSync, constants } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { isFile } from './paths.js';

/** The absolute path of a program, given by path or looked up on the PATH. */
export function findProgram(name: string): string | undefined {
  return findProgramOn(process.env.PATH ?? '', name);
}

export function findProgramOn(searchPath: string, name: string): string | undefined {
  const folders = name.includes('/') ? ['.'] : searchPath.split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find(isExecutable);
}

function isExecutable(path: string): boolean {
  if (!isFile(path)) return false;
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
