import { resolve } from 'node:path';
import { execa } from 'execa';
import type { PathTest } from '../exclude.js';
import { GIT_ENVIRONMENT } from '../git-environment.js';
import { isInside } from '../../support/paths.js';

/** Tells what git ignores below `folder`. Without git or a repository, that is nothing. */
export async function gitIgnored(folder: string): Promise<PathTest> {
  const git = (...args: string[]): Promise<{ failed: boolean; exitCode?: number; stdout: string }> =>
    execa('git', ['-c', 'core.fsmonitor=false', ...args], {
      cwd: folder,
      env: GIT_ENVIRONMENT,
      stdin: 'ignore',
      reject: false,
    });
  // If the folder itself is ignored, as a fetched book may be, the user named it on purpose and wants all of it.
  if ((await git('check-ignore', '--quiet', '.')).exitCode !== 1) return () => false;
  const { failed, stdout } = await git(
    'ls-files',
    '-z',
    '--others',
    '--ignored',
    '--exclude-standard',
    '--directory',
  );
  const ignored = failed ? [] : stdout.split('\0').filter((name) => name !== '' && name !== './');
  const paths = ignored.map((name) => resolve(folder, name));
  return (path) => paths.some((other) => path.startsWith(other) && isInside(path, other));
}
