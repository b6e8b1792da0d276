import { execa } from 'execa';
import type { Environment } from '../../config/environment.js';
import { confinedCall } from '../../sandbox/current.js';

/** Runs a query such as `--version`. `text` is its output, or the reason that it failed. */
export async function probe(
  program: string,
  args: readonly string[],
  env: Environment,
  timeoutSeconds = 60,
): Promise<{ text: string; failed: boolean }> {
  const result = await execa(
    ...confinedCall(program, args, {
      reject: false,
      stdin: 'ignore',
      all: true,
      env,
      timeout: Number.isFinite(timeoutSeconds) ? timeoutSeconds * 1000 : undefined,
    }),
  );
  return { text: result.all.trim() || (result.shortMessage ?? ''), failed: result.failed };
}
