// A published report does not show the home folder of whoever made it.
import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Results } from '../../results/schema.js';
import { displayPath, isFolder, userFolder } from '../../support/paths.js';

// The book's own text, and the ids that are made of it.
const KEPT_FIELDS = new Set(['source', 'id', 'oldId', 'examples', 'smallest', 'url']);

/** The results with `$HOME` for the home folder in commands, and `~` elsewhere. */
export function withoutHome(results: Results): Results {
  const home = homePattern();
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
  return hide(results, '') as Results;
}

/** Stored results with the paths that are opened or annotated made real again. */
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

/** A shell command that does the same and says `$HOME`, which a shell expands only outside single quotes. */
export function hideInCommand(command: string, home = homePattern()): string {
  // A word's parts are kept together, as the name of the home folder may itself hold a quote.
  return command.replace(/"(?:\\.|[^"\\])*"|'[^']*'(?:\\''[^']*')*|(?:\\.|[^'"\\])+/gs, (part) => {
    if (part.startsWith('"')) return part.replace(home, '$$HOME');
    if (!part.startsWith("'")) return part.replace(home, '"$$HOME"');
    const pieces = part.slice(1, -1).replaceAll("'\\''", "'").split(home);
    if (pieces.length === 1) return part;
    return pieces.map((piece) => piece && `'${piece.replaceAll("'", "'\\''")}'`).join('"$HOME"');
  });
}

let lastPattern: { key: string; pattern: RegExp } | undefined;

function homePattern(): RegExp {
  const key = `${homedir()}\0${userFolder()}`;
  if (lastPattern?.key !== key) lastPattern = { key, pattern: patternOf(resolve(homedir())) };
  return lastPattern.pattern;
}

/** Matches the home folder as a whole path or the start of one, in each way that we or a tool may spell it. */
function patternOf(home: string): RegExp {
  if (dirname(home) === home) return /(?!)/g;
  const shown = displayPath(home);
  const spellings = [
    home,
    ...(isFolder(home) ? [realpathSync(home)] : []),
    ...(/^\.\.\/[^.]/.test(shown) ? [shown] : []),
  ];
  const escaped = spellings.map((path) => path.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  // It may follow a flag such as `-L`, but not a name.
  return new RegExp(
    `(?:(?<![\\w.~-]|\\./)|(?<=(?:^|\\s)-[A-Za-z]))(?:${escaped.join('|')})(?![\\w-]|\\.\\w)`,
    'g',
  );
}
