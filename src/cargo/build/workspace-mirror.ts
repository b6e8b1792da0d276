// A mirror of links to the workspace, in which the lock file and one manifest are bookrunner's own. Crates can see
// that they are built there, so it serves only a package without a library, and a Cargo that cannot move its lock file.
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { writeIfChanged } from '../../support/atomic-write.js';
import { mirrorExcept } from '../../support/mirror.js';
import { readTomlFile } from '../../support/toml-file.js';
import type { Package, Workspace } from '../cargo.js';
import { copyLockFile, lockFileOf } from './lock-file.js';

/** The empty library that a package without one gets, so that Cargo tells what its doctests would have. */
export const EMPTY_LIBRARY = 'bookrunner_empty_library';

/** Returns what to put before an absolute path to find it in the mirror. `bare` gets the empty library. */
export function mirrorWorkspace(workspace: Workspace, mirrors: string, bare?: Package): string {
  const lock = lockFileOf(workspace);
  const root = join(mirrors, bare ? `for-${bare.name}` : 'for-all');
  mirrorExcept([lock, ...(bare ? [bare.manifest_path] : [])], join(root, 'files'));
  copyLockFile(workspace, join(root, 'files', lock), join(root, 'Cargo.lock.original'));
  if (bare) {
    const manifest = readTomlFile(bare.manifest_path);
    const lib = { name: EMPTY_LIBRARY, path: join(root, 'empty.rs') };
    writeIfChanged(lib.path, '');
    writeIfChanged(
      join(root, 'files', bare.manifest_path),
      stringify({ ...(manifest.error === undefined && manifest.table), lib }),
    );
  }
  return join(root, 'files');
}
