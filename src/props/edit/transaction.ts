// Changes many files atomically. The new contents are staged beside a journal, and renaming that folder commits
// them. If the process dies after that, the next command that reads the props completes the change.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import * as z from 'zod';
import { errorCode, SetupError } from '../../support/errors.js';
import { displayPath, isInside } from '../../support/paths.js';
import { removeWithEmptyFolders } from '../../support/remove-file.js';

const PENDING = '.bookrunner-pending';
const JOURNAL = 'journal.json';

/** Paths are relative to the props folder. The content for `write[n]` is in the staged file `n`. */
const journalSchema = z.object({ write: z.array(z.string()), remove: z.array(z.string()) });

/** By absolute path: the new content, or undefined to delete the file. */
export type FileChanges = Map<string, Buffer | undefined>;

export function commit(configs: string, changes: FileChanges): void {
  if (changes.size === 0) return;
  mkdirSync(configs, { recursive: true });
  const staging = mkdtempSync(join(configs, '.bookrunner-staging-'));
  try {
    const journal: z.infer<typeof journalSchema> = { write: [], remove: [] };
    for (const [file, content] of changes) {
      if (content) {
        mkdirSync(dirname(file), { recursive: true });
        writeFileSync(join(staging, String(journal.write.length)), content);
      }
      journal[content ? 'write' : 'remove'].push(relative(configs, file));
    }
    writeFileSync(join(staging, JOURNAL), JSON.stringify(journal));
    renameSync(staging, join(configs, PENDING));
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  completePending(configs);
}

/** Applies a committed journal. Every step is idempotent, so this too may be interrupted. */
export function completePending(configs: string): void {
  const pending = join(configs, PENDING);
  if (!existsSync(pending)) return;
  const { write, remove } = readJournal(configs);
  for (const [index, path] of write.entries()) {
    const file = join(configs, path);
    mkdirSync(dirname(file), { recursive: true });
    unlessMissing(() => renameSync(join(pending, String(index)), file));
  }
  for (const path of remove) removeWithEmptyFolders(join(configs, 'books'), relative('books', path));
  rmSync(pending, { recursive: true, force: true });
}

function readJournal(configs: string): z.infer<typeof journalSchema> {
  const file = join(configs, PENDING, JOURNAL);
  if (!existsSync(file)) return { write: [], remove: [] };
  const isProps = (path: string): boolean =>
    isInside(resolve(configs, path), join(configs, 'books')) && /\.(props|diff)$/i.test(path);
  try {
    const journal = journalSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
    if ([...journal.write, ...journal.remove].every(isProps)) return journal;
  } catch {
    // Refused below.
  }
  throw new SetupError(
    `\`${displayPath(dirname(file))}\` holds an unfinished change to the props that cannot be read; save what you need from it, and delete it`,
  );
}

function unlessMissing(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}
