import type { Environment } from '../config/environment.js';

/** Whether a line such as `cargo 1.95.0 (…)` names Rust 1.`minor` or a later one. */
export function isAtLeast(versionLine: string, minor: number): boolean {
  return Number(/ 1\.(\d+)/.exec(versionLine)?.[1]) >= minor;
}

/** Whether the compiler of this version takes unstable features, as a nightly does. */
export function isUnlocked(version: string, env: Environment): boolean {
  return env.RUSTC_BOOTSTRAP === '1' || /-(nightly|dev)\b/.test(version);
}
