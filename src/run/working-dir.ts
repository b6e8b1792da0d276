// A program that runs in a folder of the user's may read any file there, so its result depends on all of them. The
// result of a doc comment depends on its whole workspace, as members often share files.
import type { Cache } from '../cache/cache.js';
import { digestOf } from '../cache/digest.js';
import { once } from '../support/collections.js';
import { stampOfTree } from '../support/folder-stamp.js';
import type { Task } from './jobs.js';

/** Gives each job that runs a program its book's working folder. `skipped` are other folders that we write to. */
export function supplyWorkingDirs(tasks: readonly Task[], skipped: readonly string[], cache: Cache): void {
  const stamps = new Map<string, string>();
  const stampOf = (tree: string): string =>
    once(stamps, tree, () => stampOfTree(tree, (file) => digestOf(cache, file), skipped));
  for (const { job } of tasks) {
    const path = job?.example.book.workingDir;
    if (job?.lastStage !== 'verify' || path === undefined) continue;
    const { source, package: request } = job.example.book;
    const root = source === 'doc-comments' ? request?.workspaceRoot : undefined;
    // The working folder may lie outside the workspace, or in a part of it that its stamp skips.
    job.workingDir = { path, stamp: stampOf(path) + (root === undefined ? '' : stampOf(root)) };
  }
}
