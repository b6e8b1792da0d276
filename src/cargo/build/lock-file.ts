// Gives Cargo a copy of the user's `Cargo.lock` when it would otherwise create or update that file.
import { mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Environment } from '../../config/environment.js';
import { writeAtomically } from '../../support/atomic-write.js';
import { hashOfFile } from '../../support/hash.js';
import { isFile } from '../../support/paths.js';
import type { Cargo, Workspace } from '../cargo.js';
import { isAtLeast } from '../version.js';

const STABLE_SINCE = 97;

// `RUSTC_BOOTSTRAP` would unlock Cargo too, but build scripts would then turn on nightly features.
// Only releases before `STABLE_SINCE` get this private variable, so its meaning cannot change.
const UNLOCK_CARGO = { __CARGO_TEST_CHANNEL_OVERRIDE_DO_NOT_USE_THIS: 'nightly' };

export function lockFileOf({ root }: Workspace): string {
  return join(root, 'Cargo.lock');
}

/** Cargo updates the copy, which is therefore renewed only when the original changes. */
export function copyLockFile(workspace: Workspace, copy: string, lastCopied: string): void {
  const lock = lockFileOf(workspace);
  mkdirSync(dirname(copy), { recursive: true });
  if (!isFile(lock) || hashOfFile(lastCopied) === hashOfFile(lock)) return;
  for (const file of [copy, lastCopied]) writeAtomically(file, readFileSync(lock));
}

/** The arguments and variables that make Cargo keep its lock file in `folder`. Undefined if this Cargo cannot. */
export async function redirectLockFile(
  cargo: Cargo,
  workspace: Workspace,
  folder: string,
): Promise<{ args: string[]; env: Environment } | undefined> {
  const copy = join(folder, 'Cargo.lock');
  copyLockFile(workspace, copy, `${copy}.original`);
  const setting = `--config=resolver.lockfile-path=${JSON.stringify(copy)}`;
  if (isAtLeast((await cargo.run(['--version'])).stdout, STABLE_SINCE)) return { args: [setting], env: {} };

  const [unstable, help, hasUnstableSettings] = await Promise.all([
    cargo.run(['-Zhelp'], UNLOCK_CARGO),
    cargo.run(['test', '--help']),
    cargo.hasSetting('unstable'),
  ]);
  // Unlocking would switch on those settings, which a stable Cargo ignores.
  if (hasUnstableSettings && !cargo.compiler.version.includes('-nightly')) return undefined;
  if (unstable.stdout.includes('lockfile-path'))
    return { args: ['-Zlockfile-path', setting], env: UNLOCK_CARGO };
  if (help.stdout.includes('--lockfile-path'))
    return { args: ['-Zunstable-options', `--lockfile-path=${copy}`], env: UNLOCK_CARGO };
  return undefined;
}
