import {
  accessSync,
  constants,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Book } from '../../book/book.js';
import { type OutputFile, REPORT_NAMES } from '../../report/names.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { errorCode, SetupError } from '../../support/errors.js';
import { displayPath, isFile, isFolder, isInside, statOf } from '../../support/paths.js';
import { removeWithEmptyFolders } from '../../support/remove-file.js';
import { withLock } from './lock.js';

/** Lists the files that we wrote. No other file is ever replaced or deleted. */
export const MANIFEST = 'bookrunner-files.json';
const STAGING = '.bookrunner-staging';
export const LOCK = '.bookrunner-lock';

/** Refuses, before any work is done, a folder that the reports could not go to. */
export function checkOutputFolder(out: string, books: readonly Book[]): void {
  if (existsSync(out) && !isFolder(out))
    throw new SetupError(`\`${displayPath(out)}\` is a file; \`--out\` needs a folder`);
  refuseUnwritable(out);
  const hasOutline = ({ folder }: Book): boolean =>
    ['SUMMARY.md', 'toc.html'].some((name) => isFile(join(folder, name)));
  const book = books.find(
    (book) => isInside(out, book.folder) && hasOutline(book) && book.folder !== process.cwd(),
  );
  if (book)
    throw new SetupError(
      `\`${displayPath(out)}\` is inside the sources of ${book.name}; choose another \`--out\``,
    );
  // The files are listed before the manifest is read, as a concurrent run adds a file to it before creating the file.
  const present = REPORT_NAMES.filter((name) => existsSync(join(out, name)));
  refuseForeignFiles(out, present, readManifest(out));
}

/**
 * Replaces the last run's files with these, and gives their names.
 * Nothing changes until all of them are safely on the disk.
 */
export async function publish(out: string, files: Iterable<OutputFile>): Promise<string[]> {
  const names = new Set<string>();
  // A folder that was there already is the user's, who may want it in git.
  if (mkdirSync(out, { recursive: true }) !== undefined) writeFileSync(join(out, '.gitignore'), '*\n');
  await withLock(join(out, LOCK), () => {
    const previous = readManifest(out);
    const changed: string[] = [];
    const staging = join(out, STAGING);
    try {
      mkdirSync(staging, { recursive: true });
      for (const [name, text] of files) {
        if (!previous.has(name) && !isOwnable(out, name))
          throw new SetupError(`\`${name}\` is not a path inside the output folder`);
        names.add(name);
        const content = typeof text === 'string' ? Buffer.from(text) : text;
        if (holds(`${out}/${name}`, content)) continue;
        writeFileSync(join(staging, String(changed.length)), content);
        changed.push(name);
      }
      refuseForeignFiles(out, changed, previous);
      for (const name of changed) mkdirSync(dirname(join(out, name)), { recursive: true });
      writeManifest(out, [...previous, ...names]);
      changed.forEach((name, index) => renameSync(join(staging, String(index)), join(out, name)));
    } finally {
      rmSync(staging, { recursive: true, force: true });
    }

    const stale = [...previous].filter((name) => !names.has(name));
    for (const name of stale) if (isFile(join(out, name))) removeWithEmptyFolders(out, name);
    if (stale.length > 0) writeManifest(out, names);
  });
  return [...names];
}

function refuseUnwritable(out: string): void {
  let folder = out;
  while (!existsSync(folder)) folder = dirname(folder);
  try {
    accessSync(join(folder, '/'), constants.W_OK | constants.X_OK);
  } catch (error) {
    throw new SetupError(
      `the reports cannot be written to \`${displayPath(out)}\` (${errorCode(error)}); name a writable folder with \`--out\``,
    );
  }
}

function refuseForeignFiles(out: string, names: readonly string[], own: Set<string>): void {
  const foreign = names.find((name) => !own.has(name) && existsSync(join(out, name)));
  if (foreign === undefined) return;
  const path = displayPath(join(out, foreign));
  throw new SetupError(
    `\`${path}\` was not written by bookrunner and would be lost; move it, or choose another \`--out\``,
  );
}

function readManifest(out: string): Set<string> {
  try {
    const names = JSON.parse(readFileSync(join(out, MANIFEST), 'utf8')) as string[];
    return new Set(names.filter((name) => isOwnable(out, name)));
  } catch {
    return new Set();
  }
}

function writeManifest(out: string, names: Iterable<string>): void {
  writeAtomically(join(out, MANIFEST), JSON.stringify([...new Set(names)]));
}

function isOwnable(out: string, name: string): boolean {
  return !name.includes('\0') && resolve(out, name) === `${out === '/' ? '' : out}/${name}`;
}

export function holds(path: string, content: Buffer): boolean {
  const stats = statOf(path);
  return stats?.isFile() === true && stats.size === content.length && readFileSync(path).equals(content);
}
