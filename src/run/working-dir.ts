// A program that runs in a folder of the user's may read any file there, so its result rests on all of them.
import { once } from '../support/collections.js';
import { stampOfTree } from '../support/folder-stamp.js';
import type { Task } from './jobs.js';

/** Gives each job that runs a program its book's working folder. `skipped` are other folders that we write to. */
export function supplyWorkingDirs(tasks: readonly Task[], skipped: readonly string[]): void {
  const stamps = new Map<string, string>();
  for (const { job } of tasks) {
    const path = job?.example.book.workingDir;
    if (job?.lastStage !== 'verify' || path === undefined) continue;
    job.workingDir = { path, stamp: once(stamps, path, () => stampOfTree(path, skipped)) };
  }
}
