// Tells from a file's metadata whether it has changed on this machine.
import type { Stats } from 'node:fs';

// Longer than a tick of any file system's clock.
const SETTLING_MS = 3000;

/** Every write changes `ctime`, also one that restores the size and the modification time. */
export function stampOfStats({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
}

/**
 * Whether the next write is sure to change the stamp. A write in the same clock tick as the last would not, and a
 * file system with coarse times, such as FAT or sshfs, has no true `ctime`.
 */
export function isSettled({ ctimeMs }: Stats): boolean {
  return ctimeMs < Date.now() - SETTLING_MS && ctimeMs % 10 !== 0;
}
