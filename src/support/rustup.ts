import { join } from 'node:path';
import { hashOfFile } from './hash.js';

/** The folder of a toolchain's rendered docs, relative to its sysroot. */
export const DOCS_IN_SYSROOT = 'share/doc/rust/html';

/**
 * Identifies the release that rustup installed in a sysroot, by the channel's manifest, which has the hash of each
 * component. Undefined for any other toolchain.
 */
export function rustupReleaseOf(sysroot: string): string | undefined {
  return hashOfFile(join(sysroot, 'lib/rustlib/multirust-channel-manifest.toml'));
}
