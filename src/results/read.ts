import { join } from 'node:path';
import { errorMessage, SetupError } from '../support/errors.js';
import { displayPath, isFolder } from '../support/paths.js';
import { readTextFile } from '../support/text-file.js';
import type { NamedResults } from './merge.js';
import { FORMAT_VERSION, type Results, resultsSchema } from './schema.js';

// About the longest string that Node can hold.
const MAX_BYTES = 500 * 1024 * 1024;

export function readBaseline(path: string): NamedResults {
  return { name: displayPath(path), results: readResults(path) };
}

/** Reads and validates a `results.json`, given the file or its folder. */
export function readResults(path: string): Results {
  const file = isFolder(path) ? join(path, 'results.json') : path;
  const refuse = (reason: string): SetupError => new SetupError(`\`${displayPath(file)}\` ${reason}`);
  const content = readTextFile(file, MAX_BYTES);
  if (content.error !== undefined) throw refuse(content.error);

  let json: unknown;
  try {
    json = JSON.parse(content.text);
  } catch (error) {
    throw refuse(`is not valid JSON: ${errorMessage(error)}`);
  }
  const version = (json as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw refuse(`has format version ${version}, which needs a newer bookrunner`);
  }
  const { data, error } = resultsSchema.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw refuse(`is not a results file of bookrunner: at \`${issue?.path.join('.')}\`: ${issue?.message}`);
}
