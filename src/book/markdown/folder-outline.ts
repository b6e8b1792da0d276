import { readdirSync, realpathSync } from 'node:fs';
import { extname, join } from 'node:path';
import { errorAt, type Problem } from '../../model/problem.js';
import { compareText } from '../../support/collections.js';
import { errorCode } from '../../support/errors.js';
import { isFile, isFolder } from '../../support/paths.js';
import type { OutlineEntry } from '../book.js';

export function isMarkdownName(name: string): boolean {
  return ['.md', '.markdown'].includes(extname(name).toLowerCase());
}

/** The outline of a book with no summary. `x.md` beside a folder `x` is that folder's chapter. */
export function outlineOfFolder(root: string, problems: Problem[]): OutlineEntry[] {
  // Links can lead in a circle.
  const visited = new Set<string>();

  function namesIn(folder: string): string[] {
    try {
      const real = realpathSync(folder);
      if (visited.has(real)) return [];
      visited.add(real);
      return readdirSync(folder).filter((name) => !name.startsWith('.') && !isGenerated(join(folder, name)));
    } catch (error) {
      problems.push(
        errorAt({ file: folder }, 'unreadable-folder', `the folder cannot be read (${errorCode(error)})`),
      );
      return [];
    }
  }

  function entriesOf(folder: string): OutlineEntry[] {
    const entries: OutlineEntry[] = [];
    const byFolderName = new Map<string, OutlineEntry>();
    // Sorted, a folder comes before the file that shares its name.
    for (const name of namesIn(join(root, folder)).sort(compareText)) {
      const file = join(folder, name);
      if (isFolder(join(root, file))) {
        const entry = { title: name, children: entriesOf(file) };
        if (entry.children.length === 0) continue;
        entries.push(entry);
        byFolderName.set(name, entry);
      } else if (isMarkdownName(name)) {
        const title = name.slice(0, -extname(name).length);
        const parent = byFolderName.get(title);
        if (parent && parent.file === undefined) parent.file = file;
        else entries.push({ title, file, children: [] });
      }
    }
    return entries;
  }

  return entriesOf('');
}

/** npm's and Cargo's folders are full of other people's Markdown. */
function isGenerated(path: string): boolean {
  return path.endsWith('/node_modules') || (path.endsWith('/target') && isFile(join(path, 'CACHEDIR.TAG')));
}
