// A fetched copy of a book. The copy records the hash of each file, so that local edits can be detected.
import { existsSync, readdirSync, readFileSync, readlinkSync, renameSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as z from 'zod';
import { writeAtomically } from '../../support/atomic-write.js';
import { SetupError } from '../../support/errors.js';
import { hashOf, hashOfFile } from '../../support/hash.js';
import { displayPath, isFolder } from '../../support/paths.js';
import { withoutCredentials } from './source.js';

const RECORD = '.bookrunner-fetch.json';
const LISTED_EDITS = 5;

const recordSchema = z.object({
  git: z.string(),
  commit: z.string(),
  dir: z.string(),
  files: z.record(z.string(), z.string()),
});

export type Origin = Omit<z.infer<typeof recordSchema>, 'files'>;

/** What was fetched into the folder, and the files changed since. Undefined if the folder is missing or empty. */
export function inspectCopy(folder: string): { origin: Origin; edits: string[] } | undefined {
  if (!existsSync(folder) || (isFolder(folder) && readdirSync(folder).length === 0)) return undefined;
  const record = readRecord(folder);
  if (!record) {
    throw new SetupError(
      `\`${displayPath(folder)}\` was not fetched by bookrunner and would be lost; move it away first`,
    );
  }
  const { files, ...origin } = record;
  const now = hashesOf(folder);
  const paths = new Set([...Object.keys(files), ...now.keys()]);
  return { origin, edits: [...paths].filter((path) => files[path] !== now.get(path)) };
}

export function refuseEdits(folder: string): void {
  const edits = inspectCopy(folder)?.edits ?? [];
  if (edits.length === 0) return;
  const listed = [...edits.slice(0, LISTED_EDITS), ...(edits.length > LISTED_EDITS ? ['…'] : [])].join(', ');
  throw new SetupError(
    `\`${displayPath(folder)}\` has local edits that would be lost (${listed}); move the folder away, or delete it`,
  );
}

/** Replaces `folder` with `staged`. Both must be on the same file system. */
export function replaceCopy(folder: string, staged: string, origin: Origin): void {
  const files = Object.fromEntries(hashesOf(staged));
  const git = withoutCredentials(origin.git);
  writeAtomically(join(staged, RECORD), `${JSON.stringify({ ...origin, git, files }, null, 2)}\n`);
  refuseEdits(folder);
  try {
    if (existsSync(folder)) renameSync(folder, previousOf(folder));
    renameSync(staged, folder);
  } finally {
    settleCopy(folder);
  }
}

/** Completes or rolls back an interrupted `replaceCopy`. */
export function settleCopy(folder: string): void {
  if (!existsSync(previousOf(folder))) return;
  if (existsSync(folder)) rmSync(previousOf(folder), { recursive: true });
  else renameSync(previousOf(folder), folder);
}

export function filesOf(folder: string): string[] {
  return [...hashesOf(folder).keys()];
}

function previousOf(folder: string): string {
  return join(dirname(folder), `.bookrunner-previous-${basename(folder)}`);
}

function readRecord(folder: string): z.infer<typeof recordSchema> | undefined {
  try {
    return recordSchema.parse(JSON.parse(readFileSync(join(folder, RECORD), 'utf8')));
  } catch {
    return undefined;
  }
}

function hashesOf(root: string, folder = '', hashes = new Map<string, string>()): Map<string, string> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) hashesOf(root, path, hashes);
    else if (entry.isSymbolicLink()) hashes.set(path, hashOf('link', readlinkSync(join(root, path))));
    else if (path !== RECORD)
      hashes.set(path, (entry.isFile() && hashOfFile(join(root, path))) || 'unreadable');
  }
  return hashes;
}
