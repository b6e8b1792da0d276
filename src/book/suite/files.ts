// Decides which paths are suites, and lists a suite's files.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { compareText } from '../../support/collections.js';
import { errorCode } from '../../support/errors.js';
import { displayPath, isFile, isFolder } from '../../support/paths.js';
import type { Reading } from '../book.js';
import type { PathTest } from '../exclude.js';
import { isMarkdownName, isPassedOver } from '../markdown/folder-outline.js';

// compiletest and ui_test skip `auxiliary` folders, and compiletest also any folder with the marker file.
const HELPER_FOLDER = 'auxiliary';
const HELPER_MARKER = 'compiletest-ignore-dir';

function isRustName(name: string): boolean {
  return name.endsWith('.rs');
}

export function isSuite(path: string, { files }: Reading): boolean {
  if (isFile(path)) return isRustName(path);
  if (files !== undefined) return files;
  // A package's `.rs` files are modules, not tests, and an mdBook may keep its Markdown elsewhere.
  const owners = ['Cargo.toml', 'book.toml', ...(basename(path) === 'src' ? ['../Cargo.toml'] : [])];
  if (owners.some((name) => isFile(join(path, name)))) return false;
  let hasRust = false;
  for (const file of filesBelow(path, () => false, [])) {
    if (isMarkdownName(file)) return false;
    hasRust ||= isRustName(file);
  }
  return hasRust;
}

/** The `.rs` files of a suite, apart from those in a folder of helpers or in a package. */
export function rustFilesOf(root: string, isLeftOut: PathTest, problems: Problem[]): string[] {
  function isSkipped(path: string): boolean {
    if (isLeftOut(path)) return true;
    if (!isFolder(path)) return false;
    if (basename(path) === HELPER_FOLDER || isFile(join(path, HELPER_MARKER))) return true;
    const manifest = join(path, 'Cargo.toml');
    if (!isFile(manifest)) return false;
    const message = `the files of this package are no examples of the suite; \`exclude\` its folder in the config, or run \`bookrunner ${displayPath(manifest)}\` for its doc comments`;
    problems.push(warningAt({ file: manifest }, 'package-not-run', message));
    return true;
  }
  return [...filesBelow(root, isSkipped, problems)].filter(isRustName);
}

/** `visited` guards against symlink cycles. */
function* filesBelow(
  folder: string,
  isSkipped: PathTest,
  problems: Problem[],
  visited = new Set<string>(),
): Generator<string> {
  let names: string[];
  try {
    const real = realpathSync(folder);
    if (visited.has(real)) return;
    visited.add(real);
    names = readdirSync(folder).filter((name) => !isPassedOver(name));
  } catch (error) {
    problems.push(
      errorAt({ file: folder }, 'unreadable-folder', `the folder cannot be read (${errorCode(error)})`),
    );
    return;
  }
  for (const path of names.sort(compareText).map((name) => join(folder, name))) {
    if (isSkipped(path)) continue;
    if (isFolder(path)) yield* filesBelow(path, isSkipped, problems, visited);
    else yield path;
  }
}
