import { join } from 'node:path';
import { SetupError } from '../support/errors.js';
import { readJsonFile } from '../support/json-file.js';
import { displayPath, isFolder } from '../support/paths.js';
import type { NamedResults } from './merge.js';
import { FORMAT_VERSION, type Results, resultsSchema } from './schema.js';

export function readBaseline(path: string): NamedResults {
  return { name: displayPath(path), results: readResults(path) };
}

/** Reads and validates a `results.json`, given the file or its folder. */
export function readResults(path: string): Results {
  const file = isFolder(path) ? join(path, 'results.json') : path;
  const refuse = (reason: string): SetupError => new SetupError(`\`${displayPath(file)}\` ${reason}`);
  const json = readJsonFile(file);
  const version = (json as { formatVersion?: unknown } | null)?.formatVersion;
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    throw refuse(`has format version ${version}, which needs a newer bookrunner`);
  }
  const { data, error } = resultsSchema.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw refuse(`is not a results file of bookrunner: at \`${issue?.path.join('.')}\`: ${issue?.message}`);
}
