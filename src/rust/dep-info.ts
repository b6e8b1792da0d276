import { readTextFile } from '../support/text-file.js';

/** The files that rustc read, as its `--emit=dep-info` names them. Undefined if it wrote none. */
export function readDepInfo(path: string): string[] | undefined {
  const file = readTextFile(path);
  if (file.error !== undefined) return undefined;
  // Each input also gets a rule of its own, with nothing after the colon.
  return file.text
    .split('\n')
    .filter((line) => line.endsWith(':') && !line.startsWith('#'))
    .map((line) => line.slice(0, -1).replaceAll('\\ ', ' '))
    .flatMap((input) => [input, ...rivalsOf(input)]);
}

/**
 * The other file that could hold the same module. Creating it would break the build, so its absence is an input
 * too.
 */
function rivalsOf(file: string): string[] {
  if (file.endsWith('/mod.rs')) return [file.replace(/\/mod\.rs$/, '.rs')];
  return file.endsWith('.rs') ? [file.replace(/\.rs$/, '/mod.rs')] : [];
}
