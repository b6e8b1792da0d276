import { existsSync, readFileSync } from 'node:fs';
import { execaSync } from 'execa';
import { vi } from 'vitest';

/** Rust that writes a process id to `file`, whole or not at all. */
export const recordPid = (file: string, pid = 'std::process::id()') =>
  `std::fs::write("${file}.new", ${pid}.to_string()).unwrap(); std::fs::rename("${file}.new", "${file}").unwrap();`;

const patiently = { timeout: 120_000, interval: 25 };

export async function recordedPid(file: string) {
  await vi.waitUntil(() => existsSync(file), patiently);
  return Number(readFileSync(file, 'utf8'));
}

/** A zombie has ended; only nobody has collected it. */
export function isRunning(pid: number) {
  return /^[^Z]/.test(execaSync('ps', ['-o', 'stat=', '-p', String(pid)], { reject: false }).stdout.trim());
}

export const hasEnded = (pid: number) =>
  vi.waitUntil(() => !isRunning(pid), { ...patiently, timeout: 30_000 });
