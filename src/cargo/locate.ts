import { execa } from 'execa';
import { SetupError } from '../support/errors.js';
import { flagsNamed, targetFolderOf } from './flags.js';

/** The project that Cargo finds from the current folder, or at `manifestPath`. */
export async function locateProject(
  manifestPath: string | undefined,
  flags: readonly string[],
): Promise<{ manifest: string; root: string; targetFolder: string }> {
  const ask = async (...args: string[]): Promise<string> => {
    const named = manifestPath === undefined ? [] : ['--manifest-path', manifestPath];
    const { failed, stdout, stderr, shortMessage } = await execa(
      process.env.CARGO ?? 'cargo',
      [...args, ...named, ...flagsNamed(flags, '--config'), '--color=never'],
      { reject: false, stdin: 'ignore' },
    );
    if (failed) throw new SetupError(stderr.replace(/^error: /, '') || shortMessage);
    return stdout;
  };
  const [manifest, metadata] = await Promise.all([
    ask('locate-project', '--message-format=plain'),
    ask('metadata', '--format-version=1', '--no-deps'),
  ]);
  const found = JSON.parse(metadata) as { workspace_root: string; target_directory: string };
  return {
    manifest,
    root: found.workspace_root,
    targetFolder: targetFolderOf(flags) ?? found.target_directory,
  };
}
