import { readdirSync, realpathSync } from 'node:fs';
import { extname, join } from 'node:path';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { compareText } from '../../support/collections.js';
import { errorCode } from '../../support/errors.js';
import { displayPath, isFolder } from '../../support/paths.js';
import type { OutlineEntry } from '../book.js';
import type { PathTest } from '../exclude.js';
import { skepticTemplate } from '../skeptic.js';
import { readBookToml } from './book-toml.js';

export function isMarkdownName(name: string): boolean {
  return ['.md', '.markdown', '.mdx'].includes(extname(name).toLowerCase());
}

/** Whether to skip a file or folder: hidden ones, and npm's and Cargo's, which are full of other people's Markdown. */
export function isPassedOver(name: string): boolean {
  return name.startsWith('.') || name === 'node_modules' || name === 'target';
}

/** The outline of a book with no summary. `x.md` beside a folder `x` is that folder's chapter. */
export function outlineOfFolder(root: string, isLeftOut: PathTest, problems: Problem[]): OutlineEntry[] {
  // Symbolic links can form a cycle.
  const visited = new Set<string>();

  function namesIn(folder: string): string[] {
    try {
      const real = realpathSync(folder);
      if (visited.has(real)) return [];
      visited.add(real);
      return readdirSync(folder).filter((name) => !isPassedOver(name) && !isLeftOut(join(folder, name)));
    } catch (error) {
      problems.push(
        errorAt({ file: folder }, 'unreadable-folder', `the folder cannot be read (${errorCode(error)})`),
      );
      return [];
    }
  }

  function entriesOf(folder: string, outerEdition?: OutlineEntry['edition']): OutlineEntry[] {
    const entries: OutlineEntry[] = [];
    const byFolderName = new Map<string, OutlineEntry>();
    // Sorting puts a folder `x` before the file `x.md`.
    const names = namesIn(join(root, folder)).sort(compareText);
    const isBook = folder !== '' && names.includes('book.toml');
    const edition = isBook ? editionOfInnerBook(join(root, folder), problems) : outerEdition;
    for (const name of names) {
      const file = join(folder, name);
      if (isFolder(join(root, file))) {
        const entry = { title: name, edition, children: entriesOf(file, edition) };
        if (entry.children.length === 0) continue;
        entries.push(entry);
        byFolderName.set(name, entry);
      } else if (name.endsWith('.skt.md')) {
        problems.push(skepticTemplate({ file: join(root, file), line: 1 }));
      } else if (isMarkdownName(name)) {
        const title = name.slice(0, -extname(name).length);
        const parent = byFolderName.get(title);
        if (parent && parent.file === undefined) parent.file = file;
        else entries.push({ title, file, edition, children: [] });
      }
    }
    return entries;
  }

  return entriesOf('');
}

function editionOfInnerBook(folder: string, problems: Problem[]): OutlineEntry['edition'] {
  const shown = displayPath(folder);
  const message = `\`${shown}\` is an mdBook, but is read here as a folder of Markdown, without its summary; run \`bookrunner ${shown}\`, or \`exclude\` it in the config`;
  problems.push(warningAt({ file: join(folder, 'book.toml') }, 'book-in-subfolder', message));
  return readBookToml(folder, [])?.edition;
}
