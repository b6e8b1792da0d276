import { execa } from 'execa';
import type { Environment } from '../../config/environment.js';
import { confinedCall } from '../../sandbox/current.js';

/** What a program says when asked about itself, or why it would not say. */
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
