// A history folder has a file for each run, so runs on several machines or branches never write the same file.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Problem, warningAt } from '../../model/problem.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { compareText } from '../../support/collections.js';
import { errorCode, errorMessage } from '../../support/errors.js';
import { isFile } from '../../support/paths.js';
import { RECORD_VERSION, recordSchema, type RunRecord } from './record.js';

/** Reads the records, oldest first, with a warning for each unusable file. */
export function readRecords(folder: string): { records: RunRecord[]; problems: Problem[] } {
  const records: RunRecord[] = [];
  const problems: Problem[] = [];
  for (const name of readdirSync(folder).sort()) {
    if (!name.endsWith('.json')) continue;
    const file = join(folder, name);
    const record = readRecord(file);
    if (typeof record !== 'string') records.push(record);
    else
      problems.push(
        warningAt({ file }, 'damaged-history', `this record is left out of the history: ${record}`),
      );
  }
  return { records: records.sort((a, b) => compareText(a.time, b.time)), problems };
}

export function writeRecord(folder: string, record: RunRecord): void {
  const name = `${record.time.replace(/[-:.]/g, '')}-${randomBytes(4).toString('hex')}.json`;
  writeAtomically(join(folder, name), `${JSON.stringify(record)}\n`);
}

/** Returns the record, or an error message. */
function readRecord(file: string): RunRecord | string {
  const damaged = (reason: string): string => `${reason}; restore or delete it`;
  if (!isFile(file)) return damaged('it is not a regular file');
  let json: unknown;
  try {
    json = JSON.parse(readFileSync(file, 'utf8'));
  } catch (error) {
    return damaged(
      error instanceof SyntaxError
        ? 'it is not valid JSON'
        : `it cannot be read (${errorCode(error) ?? errorMessage(error)})`,
    );
  }
  const version = (json as { historyVersion?: unknown } | null)?.historyVersion;
  if (typeof version === 'number' && version > RECORD_VERSION)
    return `it has format version ${version}, which needs a newer bookrunner`;
  const { data, error } = recordSchema.safeParse(json);
  return data ?? damaged(`at \`${error.issues[0]?.path.join('.')}\`: ${error.issues[0]?.message}`);
}
