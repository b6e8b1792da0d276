// Decides which paths are suites, and lists a suite's files.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { compareText, countOf } from '../../support/collections.js';
import { errorCode } from '../../support/errors.js';
import { displayPath, isFile, isFolder } from '../../support/paths.js';
import type { Reading } from '../book.js';
import type { PathTest } from '../exclude.js';
import { isMarkdownName, isPassedOver } from '../markdown/folder-outline.js';

// compiletest and ui_test skip `auxiliary` folders, and compiletest also any folder with the marker file.
const HELPER_FOLDER = 'auxiliary';
const HELPER_MARKER = 'compiletest-ignore-dir';

// A book may have a few `.rs` files to include in each chapter.
const RUST_FILES_A_CHAPTER = 5;

function isRustName(name: string): boolean {
  return name.endsWith('.rs');
}

/** Warns if a folder's Markdown decides against what looks like a suite, as a `README.md` among tests would. */
export function isSuite(path: string, { files }: Reading, problems: Problem[]): boolean {
  if (isFile(path)) return isRustName(path);
  if (files !== undefined) return files;
  // A package's `.rs` files are modules, not tests, and an mdBook's are there to be included.
  const owners = ['Cargo.toml', 'book.toml', 'SUMMARY.md', 'src/SUMMARY.md'];
  if (basename(path) === 'src') owners.push('../Cargo.toml');
  if (owners.some((name) => isFile(join(path, name)))) return false;
  const all = [...filesBelow(path, () => false, [])];
  const [rust, markdown] = [all.filter(isRustName), all.filter(isMarkdownName)];
  const [first] = markdown;
  if (first === undefined) return rust.length > 0;
  if (
    rust.length >
    markdown.filter((file) => !/^readme\./i.test(basename(file))).length * RUST_FILES_A_CHAPTER
  ) {
    const message = `this file makes \`${displayPath(path)}\` a book of Markdown, which leaves out ${countOf(rust.length, '`.rs` file')}; set \`files = true\` on the book in the config to run a suite, or \`files = false\``;
    problems.push(warningAt({ file: first }, 'suite-not-run', message));
  }
  return false;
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
    names = readdirSync(folder).filter(
      // A suite may have tests about targets. Cargo marks its own `target` folder.
      (name) => !isPassedOver(name) || (name === 'target' && !isFile(join(folder, name, 'CACHEDIR.TAG'))),
    );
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
