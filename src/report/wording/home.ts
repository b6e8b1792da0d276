// Hides the user's home folder in reports, which may be published.
import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { ExampleResult, Results } from '../../results/schema.js';
import { displayPath, isFolder } from '../../support/paths.js';

// Fields that hold the book's own text, or ids made from it, are left unchanged.
const KEPT_FIELDS = new Set([
  'source',
  'id',
  'oldId',
  'examples',
  'smallest',
  'url',
  'reduced',
  'reproducer',
  'issue',
]);

/** The results with `$HOME` for the home folder in commands, and `~` elsewhere. */
export function withoutHome(results: Results): Results {
  const spellings = homeSpellings();
  const home = homePattern(spellings);
  // Most examples never mention the home folder, and need no copy. The search is for the folder's path up to its first
  // special character, since a shell command may have a quote or an escape there.
  const starts = spellings.map((path) => path.split(/[^\w/.-]/, 1).join());
  function mayName(value: unknown): boolean {
    if (typeof value === 'string') return starts.some((start) => value.includes(start));
    return typeof value === 'object' && value !== null && Object.values(value).some(mayName);
  }
  function hide(value: unknown, field: string): unknown {
    if (typeof value === 'string') {
      if (KEPT_FIELDS.has(field) || !value.includes('/')) return value;
      return field === 'command' ? hideInCommand(value, home) : value.replace(home, '~');
    }
    if (Array.isArray(value)) return value.map((item) => hide(item, field));
    if (typeof value !== 'object' || value === null) return value;
    const copy: Record<string, unknown> = { ...value };
    for (const name in copy) copy[name] = hide(copy[name], name);
    return copy;
  }
  return {
    ...(hide({ ...results, examples: [] }, '') as Results),
    examples: results.examples.map((example) =>
      mayName(example) ? (hide(example, '') as ExampleResult) : example,
    ),
  };
}

/** Expands `~` again in the paths of stored results that bookrunner opens or annotates. */
export function withHome(results: Results): Results {
  const real = (path: string): string =>
    /^~(\/|$)/.test(path) ? displayPath(homedir() + path.slice(1)) : path;
  return {
    ...results,
    out: results.out && real(results.out),
    books: results.books.map((book) => ({ ...book, folder: book.folder && real(book.folder) })),
    problems: results.problems.map((problem) => ({ ...problem, file: real(problem.file) })),
  };
}

/** Rewrites a shell command to use `$HOME`, which must stand outside single quotes to be expanded. */
export function hideInCommand(command: string, home = homePattern()): string {
  // Quoted parts joined by `\'` are matched as one, as the home folder's name may contain a quote.
  return command.replace(/"(?:\\.|[^"\\])*"|'[^']*'(?:\\''[^']*')*|(?:\\.|[^'"\\])+/gs, (part) => {
    if (part.startsWith('"')) return part.replace(home, '$$HOME');
    if (!part.startsWith("'")) return part.replace(home, '"$$HOME"');
    const pieces = part.slice(1, -1).replaceAll("'\\''", "'").split(home);
    if (pieces.length === 1) return part;
    return pieces.map((piece) => piece && `'${piece.replaceAll("'", "'\\''")}'`).join('"$HOME"');
  });
}

/** Each way that we or a tool may spell the home folder. None if it is the root. */
function homeSpellings(): string[] {
  const home = resolve(homedir());
  if (dirname(home) === home) return [];
  const shown = displayPath(home);
  return [
    home,
    ...(isFolder(home) ? [realpathSync(home)] : []),
    ...(/^\.\.\/[^.]/.test(shown) ? [shown] : []),
  ];
}

/** Matches the home folder as a whole path or the start of one. It may follow a flag such as `-L`, but not a name. */
export function homePattern(spellings = homeSpellings()): RegExp {
  const any = spellings.map((path) => path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|') || '(?!)';
  return new RegExp(`(?:(?<![\\w.~-]|\\./)|(?<=(?:^|\\s)-[A-Za-z]))(?:${any})(?![\\w-]|\\.\\w)`, 'g');
}
