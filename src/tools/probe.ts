import { statSync } from 'node:fs';
import { execa } from 'execa';
import type { Environment } from '../config/environment.js';

/** What a program says when asked about itself, or why it would not say. */
export async function probe(
  program: string,
  args: readonly string[],
  env: Environment,
): Promise<{ text: string; failed: boolean }> {
  const result = await execa(program, args, {
    reject: false,
    stdin: 'ignore',
    all: true,
    env,
    timeout: 60_000,
  });
  return { text: result.all.trim() || (result.shortMessage ?? ''), failed: result.failed };
}

/** Changes when the file is replaced. */
export function stampOf(path: string): string {
  const { size, mtimeMs } = statSync(path);
  return JSON.stringify([path, size, mtimeMs]);
}

/** This machine's target triple, for a tool that does not tell its own. */
export function hostTarget(): string {
  const architectures: Record<string, string> = { x64: 'x86_64', arm64: 'aarch64', ia32: 'i686' };
  const systems: Record<string, string> = { linux: 'unknown-linux-gnu', darwin: 'apple-darwin' };
  const { arch, platform } = process;
  return `${architectures[arch] ?? arch}-${systems[platform] ?? `unknown-${platform}`}`;
}
