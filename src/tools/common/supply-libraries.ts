import { tokenize, wordsIn } from '../../rust/tokens.js';
import { groupBy } from '../../support/collections.js';
import { stampOfListing } from '../../support/folder-stamp.js';
import { hashOf } from '../../support/hash.js';
import type { Job } from '../tool.js';
import { folderToRead } from './source-file.js';

/** Gives the `-L` folders to each job that may use a library from them. */
export function supplyLibraries(tasks: readonly { job?: Job }[]): void {
  const jobs = tasks.flatMap(({ job }) => job ?? []);
  for (const [folders, group] of groupBy(jobs, ({ example }) => example.book.libraryPaths)) {
    if (!folders?.length) continue;
    const stamp = hashOf(...folders.map(stampOfListing));
    const flags = folders.flatMap((folder) => ['-L', folder]);
    for (const job of group.filter(mayUseLibraries)) job.libraries = { flags, stamp };
  }
}

/** Only `extern` or a flag can name a library. All other examples stay cached when a library is rebuilt. */
function mayUseLibraries(job: Job): boolean {
  const { source, compileFlags } = job.example;
  if (compileFlags.length + job.flags.length > 0 || folderToRead(job) !== undefined) return true;
  return source.includes('extern') && wordsIn(tokenize(source).trees).has('extern');
}
