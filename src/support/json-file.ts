import { errorMessage, SetupError } from './errors.js';
import { displayPath } from './paths.js';
import { readTextFile } from './text-file.js';

// About the longest string that Node can hold.
const MAX_BYTES = 500 * 1024 * 1024;

/** The value in a JSON file. Any fault is a `SetupError` that names the file. */
export function readJsonFile(path: string): unknown {
  const content = readTextFile(path, MAX_BYTES);
  if (content.error !== undefined) throw new SetupError(`\`${displayPath(path)}\` ${content.error}`);
  try {
    return JSON.parse(content.text);
  } catch (error) {
    throw new SetupError(`\`${displayPath(path)}\` is not valid JSON: ${errorMessage(error)}`);
  }
}
