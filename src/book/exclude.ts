import { posix, relative } from 'node:path';

export type PathTest = (path: string) => boolean;

// Released configs rely on `**` crossing folders even within a name, and on `(`, `[` and `!` being literal.
// picomatch has no options that give both.
const WILDCARDS: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };

/** Tells whether an absolute path, or a folder above it, matches one of the globs, which start at `folder`. */
export function excluder(folder: string, globs: readonly string[] = []): PathTest {
  if (globs.length === 0) return () => false;
  const sources = globs.map((glob) => sourceOf(posix.normalize(glob).replace(/^\/|\/$/g, '')));
  const pattern = new RegExp(`^(?:${sources.join('|')})(?:/|$)`, 's');
  return (path) => pattern.test(relative(folder, path));
}

function sourceOf(glob: string): string {
  return glob.replace(/\*\*\/?|\{([^{}]*)\}|\W/g, (piece, choices?: string) =>
    choices === undefined
      ? (WILDCARDS[piece] ?? `\\${piece}`)
      : `(?:${choices.split(',').map(sourceOf).join('|')})`,
  );
}
