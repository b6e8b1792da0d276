import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, posix } from 'node:path';
import type { Config } from '../../config/schema.js';
import { once } from '../../support/collections.js';
import { errorMessage, SetupError } from '../../support/errors.js';
import { findProgram } from '../../support/find-program.js';
import { checkoutPath } from '../locate.js';
import { isMarkdownName } from '../markdown/folder-outline.js';
import { OFFICIAL_BOOKS, RUST_DOCS } from '../official.js';
import { filesOf, inspectCopy, refuseEdits, replaceCopy, settleCopy } from './copy.js';
import { Snapshot } from './git.js';
import { type Source, withoutCredentials } from './source.js';

export type Fetched = { name: string; folder: string } & (
  | { state: 'fetched'; commit: string; previous?: string }
  | { state: 'current'; commit: string; isEdited: boolean }
  | { state: 'failed'; message: string }
);

type Open = (url: string, rev: string) => Promise<Snapshot>;

/** Brings each book up to date. A book that fails is left as it was, and the others are still fetched. */
export async function* fetchBooks(
  sources: readonly Source[],
  config: Config,
  signal?: AbortSignal,
): AsyncGenerator<Fetched> {
  if (!findProgram('git')) throw new SetupError('`git` was not found. Install it and put it on the PATH.');
  const scratch = mkdtempSync(join(tmpdir(), 'bookrunner-fetch-'));
  // Snapshots are shared, because the official books all come from one commit of Rust's repository.
  const snapshots = new Map<string, Promise<Snapshot>>();
  const open: Open = (url, rev) =>
    once(snapshots, `${rev} ${url}`, () => Snapshot.fetch(url, rev, scratch, signal));
  try {
    for (const source of sources) {
      const { name } = source;
      const folder = checkoutPath(name, config);
      const fetched = await fetchBook(source, folder, open).catch((error): Fetched => ({
        name,
        folder,
        state: 'failed',
        message: withoutCredentials(errorMessage(error)),
      }));
      if (signal?.aborted) return;
      yield fetched;
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

async function fetchBook(source: Source, folder: string, open: Open): Promise<Fetched> {
  const { name } = source;
  settleCopy(folder);
  const present = inspectCopy(folder);
  const root = await open(source.git, source.rev);
  const { snapshot, dir, tree } = await findTree(root, await dirIn(root, source), open);
  const { commit } = snapshot;
  if (present?.origin.commit === commit && present.origin.dir === dir) {
    return { name, folder, state: 'current', commit, isEdited: present.edits.length > 0 };
  }
  refuseEdits(folder);

  mkdirSync(dirname(folder), { recursive: true });
  const staging = mkdtempSync(join(dirname(folder), '.bookrunner-fetch-'));
  try {
    // `mkdtemp` makes a folder with mode 0700. A subfolder gets the usual permissions.
    const staged = join(staging, 'book');
    mkdirSync(staged);
    await snapshot.extract(tree, staged);
    if (!filesOf(staged).some(isMarkdownName)) {
      throw new SetupError(`there is no Markdown in \`${dir}\` of ${snapshot.url}; correct \`dir\``);
    }
    replaceCopy(folder, staged, { git: snapshot.url, commit, dir });
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
  return { name, folder, state: 'fetched', commit, previous: present?.origin.commit };
}

/** The book's folder in the repository. For an official book, `git` may name a fork of the book or of Rust itself. */
async function dirIn(root: Snapshot, { name, dir }: Source): Promise<string> {
  const inRust = `${RUST_DOCS}/${name}`;
  const isOfficial = OFFICIAL_BOOKS.some((book) => book.name === name);
  return dir === '.' && isOfficial && (await root.entry(inRust)) ? inRust : dir;
}

/** Follows `dir` into the submodules on its way, each at its pinned commit. */
async function findTree(
  snapshot: Snapshot,
  dir: string,
  open: Open,
): Promise<{ snapshot: Snapshot; dir: string; tree: string }> {
  for (let path = dir; ; path = posix.dirname(path)) {
    const entry = await snapshot.entry(path);
    if (!entry) continue;
    if (entry.type === 'tree' && path === dir) return { snapshot, dir, tree: entry.object };
    if (entry.type !== 'commit') {
      throw new SetupError(`${snapshot.url} has no folder \`${dir}\` at ${snapshot.commit.slice(0, 12)}`);
    }
    const submodule = await open(await snapshot.submoduleUrl(path), entry.object);
    return findTree(submodule, posix.relative(path, dir) || '.', open);
  }
}
