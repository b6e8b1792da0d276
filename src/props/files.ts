import { readdirSync, realpathSync } from 'node:fs';
import { extname, join } from 'node:path';
import { idKey } from '../example/ids.js';
import { errorAt, hasErrors, type Problem, warningAt } from '../model/problem.js';
import { compareText } from '../support/collections.js';
import { errorCode } from '../support/errors.js';
import { isFolder } from '../support/paths.js';
import { readTextFile } from '../support/text-file.js';
import { type Anchor, readAnchor } from './anchor/read.js';
import type { Directive } from './directive.js';
import { completePending } from './edit/transaction.js';
import { parseProps } from './parse.js';

/** The props and the `.diff` that share one path under `<configs>/books`. */
export interface PropsEntry {
  /** The path without its extension, as it is spelt on disk. */
  path: string;
  /** The `idKey` of that path. */
  key: string;
  isDefaults: boolean;
  anchor: Anchor;
  props?: { file: string; directives: Directive[]; hasErrors: boolean };
  diff?: { file: string; text: string };
}

/** The file to name in a message about the entry. */
export function fileOf({ props, diff, path }: PropsEntry): string {
  return props?.file ?? diff?.file ?? path;
}

/** Reads the props of the given books. With `reportOthers`, props of any other book are a warning. */
export function readPropsEntries(
  configs: string,
  {
    bookNames,
    tools,
    reportOthers,
  }: { bookNames: string[]; tools: readonly string[]; reportOthers: boolean },
  problems: Problem[],
): PropsEntry[] {
  completePending(configs);
  const root = join(configs, 'books');
  const bookKeys = new Set(bookNames.map((name) => idKey(name.replaceAll('/', '_'))));
  const entries = new Map<string, PropsEntry>();

  function read(path: string): void {
    const file = join(root, path);
    const kind = extname(path).slice(1).toLowerCase();
    if (kind !== 'props' && kind !== 'diff') {
      if (/(^|\/)(\d+|defaults)\b[^/]*[^/~]$/.test(path)) {
        problems.push(
          warningAt(
            { file },
            'misnamed-props',
            'this file is not read: its name must end in `.props` or `.diff`',
          ),
        );
      }
      return;
    }
    const stem = path.slice(0, -kind.length - 1);
    const key = idKey(stem);
    const isDefaults = /\/defaults(\.aside\d*)?$/.test(key);
    const entry: PropsEntry = entries.get(key) ?? { path: stem, key, isDefaults, anchor: {} };
    const content = readTextFile(file);
    if (content.error !== undefined) {
      problems.push(errorAt({ file }, 'unreadable-props', `the file ${content.error}`));
      // The unreadable file may hold the anchor of the `.diff` beside it.
      if (kind === 'props' && entry.diff) entry.anchor = { isDamaged: true };
    } else if (kind === 'diff' && isDefaults) {
      problems.push(
        errorAt({ file }, 'bad-diff', 'a `.diff` edits one example, so a folder has no default one'),
      );
    } else if (entry[kind]) {
      problems.push(
        errorAt(
          { file },
          'conflicting-props',
          `\`${entry[kind].file}\` names the same example, as case does not count; keep one`,
        ),
      );
    } else {
      if (kind === 'diff') entry.diff = { file, text: content.text };
      else readProps(entry, file, content.text);
      entries.set(key, entry);
    }
  }

  function readProps(entry: PropsEntry, file: string, text: string): void {
    const before = problems.length;
    const directives = parseProps(text, file, tools, problems);
    entry.anchor = readAnchor(directives, entry.isDefaults, problems);
    entry.props = { file, directives, hasErrors: hasErrors(problems.slice(before)) };
  }

  const list = folderLister(root, problems);
  const walk = (path: string): void => (isFolder(join(root, path)) ? list(path).forEach(walk) : read(path));
  for (const name of isFolder(root) ? list('') : []) {
    if (bookKeys.has(idKey(name))) {
      walk(name);
    } else if (reportOthers && (isFolder(join(root, name)) || name.endsWith('.props'))) {
      problems.push(
        warningAt(
          { file: join(root, name) },
          'props-without-book',
          `no book has this title; the books are ${bookNames.join(', ')}`,
        ),
      );
    }
  }
  return [...entries.values()];
}

/** Lists each folder only once, because symbolic links can form a cycle. Paths are relative to `root`. */
function folderLister(root: string, problems: Problem[]): (folder: string) => string[] {
  const visited = new Set<string>();
  return (folder) => {
    try {
      const real = realpathSync(join(root, folder));
      if (visited.has(real)) return [];
      visited.add(real);
      return readdirSync(real)
        .sort(compareText)
        .map((name) => join(folder, name));
    } catch (error) {
      problems.push(
        errorAt(
          { file: join(root, folder) },
          'unreadable-props',
          `the folder cannot be read (${errorCode(error)})`,
        ),
      );
      return [];
    }
  };
}
