import type { Environment } from '../../config/environment.js';
import { findProgram } from '../../support/find-program.js';
import { probe } from './probe.js';

/**
 * Pins `RUSTUP_TOOLCHAIN` to rustup's choice for the current folder. Jobs run in scratch folders, where they would
 * miss a `rust-toolchain.toml` and get a different toolchain from the one that we report.
 */
export async function withPinnedToolchain(env: Environment): Promise<Environment> {
  const rustup = findProgram('rustup');
  if (rustup === undefined || env.RUSTUP_TOOLCHAIN !== undefined) return env;
  const { text, failed } = await probe(rustup, ['show', 'active-toolchain'], env);
  const toolchain = failed ? undefined : /^(?!info:|warn)(.+?)(?: \(.*\))?$/m.exec(text)?.[1];
  return toolchain === undefined ? env : { ...env, RUSTUP_TOOLCHAIN: toolchain };
}
