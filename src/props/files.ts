import { readdirSync, realpathSync } from 'node:fs';
import { extname, join } from 'node:path';
import { idKey } from '../example/ids.js';
import { errorAt, type Problem, warningAt } from '../model/problem.js';
import { compareText } from '../support/collections.js';
import { errorCode } from '../support/errors.js';
import { isFolder } from '../support/paths.js';
import { readTextFile } from '../support/text-file.js';
import type { Directive } from './directive.js';
import { parseProps } from './parse.js';

/** The props and the `.diff` that share one path under `<configs>/books`. */
export interface PropsEntry {
  /** The `idKey` of that path, without the extension. */
  key: string;
  props?: { file: string; directives: Directive[] };
  diff?: { file: string; text: string };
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
  const root = join(configs, 'books');
  const bookKeys = new Set(bookNames.map((name) => idKey(name.replaceAll('/', '_'))));
  const entries = new Map<string, PropsEntry>();

  function read(path: string): void {
    const file = join(root, path);
    const kind = extname(path).slice(1).toLowerCase();
    if (kind !== 'props' && kind !== 'diff') {
      if (/(^|\/)(\d+|defaults)\b[^/]*[^/~]$/.test(path)) {
        problems.push(warningAt({ file }, 'this file is not read: its name must end in `.props` or `.diff`'));
      }
      return;
    }
    const key = idKey(path.slice(0, -kind.length - 1));
    const entry = entries.get(key) ?? { key };
    const content = readTextFile(file);
    if (content.error !== undefined) {
      problems.push(errorAt({ file }, `the file ${content.error}`));
    } else if (entry[kind]) {
      problems.push(
        errorAt({ file }, `\`${entry[kind].file}\` names the same example, as case does not count; keep one`),
      );
    } else {
      if (kind === 'diff') entry.diff = { file, text: content.text };
      else entry.props = { file, directives: parseProps(content.text, file, tools, problems) };
      entries.set(key, entry);
    }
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
          `no book has this title; the books are ${bookNames.join(', ')}`,
        ),
      );
    }
  }
  return [...entries.values()];
}

/** Lists each folder once, as links can lead in a circle. Paths are relative to `root`. */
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
      problems.push(errorAt({ file: join(root, folder) }, `the folder cannot be read (${errorCode(error)})`));
      return [];
    }
  };
}
