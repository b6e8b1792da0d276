// Nothing is written into the user's package. Where Cargo would write `Cargo.lock`, or would refuse a package for
// having no library, it works on a mirror of links in which those files are our own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'smol-toml';
import { writeAtomically, writeIfChanged } from '../../support/atomic-write.js';
import { hashOfFile } from '../../support/hash.js';
import { mirrorExcept } from '../../support/mirror.js';
import { isFile } from '../../support/paths.js';
import { readTomlFile } from '../../support/toml-file.js';
import { libraryOf, type Package, type Workspace } from '../cargo.js';

/** The empty library that a package without one gets, so that Cargo tells what its doctests would have. */
export const EMPTY_LIBRARY = 'bookrunner_empty_library';

export function needsMirror(workspace: Workspace): boolean {
  return !isFile(join(workspace.root, 'Cargo.lock')) || withoutLibrary(workspace) !== undefined;
}

/** Returns what to put before an absolute path to find it in the mirror. */
export function mirrorWorkspace(workspace: Workspace, mirrors: string): string {
  const lock = join(workspace.root, 'Cargo.lock');
  const bare = withoutLibrary(workspace);
  const root = join(mirrors, bare ? `for-${bare.name}` : 'for-all');
  mirrorExcept([lock, ...(bare ? [bare.manifest_path] : [])], join(root, 'files'));

  // Cargo updates our copy, which is therefore renewed only when theirs changes.
  const original = join(root, 'Cargo.lock.original');
  if (isFile(lock) && hashOfFile(original) !== hashOfFile(lock)) {
    for (const copy of [join(root, 'files', lock), original]) writeAtomically(copy, readFileSync(lock));
  }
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

function withoutLibrary({ isVirtual, packages }: Workspace): Package | undefined {
  return isVirtual ? undefined : packages.find((own) => !libraryOf(own));
}
