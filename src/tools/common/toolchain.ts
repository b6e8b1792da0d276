import type { Environment } from '../../config/environment.js';
import { findProgram } from '../../support/find-program.js';
import { probe } from './probe.js';

/**
 * `env`, with the toolchain that rustup chooses in the current folder. Jobs run in other folders, where a
 * `rust-toolchain.toml` is out of sight, and would get another toolchain than the one whose version we report.
 */
export async function withPinnedToolchain(env: Environment): Promise<Environment> {
  const rustup = findProgram('rustup');
  if (rustup === undefined || env.RUSTUP_TOOLCHAIN !== undefined) return env;
  const { text, failed } = await probe(rustup, ['show', 'active-toolchain'], env);
  const toolchain = failed ? undefined : /^(?!info:|warn)(.+?)(?: \(.*\))?$/m.exec(text)?.[1];
  return toolchain === undefined ? env : { ...env, RUSTUP_TOOLCHAIN: toolchain };
}
