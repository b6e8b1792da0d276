// Decides which paths are suites, and lists a suite's files.
import { readdirSync, realpathSync } from 'node:fs';
import { basename, join } from 'node:path';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { compareText, countOf } from '../../support/collections.js';
import { errorCode } from '../../support/errors.js';
import { displayPath, isCacheFolder, isFile, isFolder } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import type { Reading } from '../book.js';
import type { PathTest } from '../exclude.js';
import { isMarkdownName, isPassedOver } from '../markdown/folder-outline.js';

// compiletest and ui_test skip `auxiliary` folders, and compiletest also any folder with the marker file.
const HELPER_FOLDER = 'auxiliary';
const HELPER_MARKER = 'compiletest-ignore-dir';

// A book may keep a few `.rs` files beside each chapter without being a suite.
const RUST_FILES_PER_CHAPTER = 5;

function isRustName(name: string): boolean {
  return name.endsWith('.rs');
}

/** Any Markdown makes a folder a book. That gives a warning if the folder looks like a suite with a README. */
export function isSuite(path: string, { files }: Reading, problems: Problem[]): boolean {
  if (isFile(path)) return isRustName(path);
  if (files !== undefined) return files;
  // A package's `.rs` files are modules, not tests, and an mdBook's are there to be included.
  const owners = ['Cargo.toml', 'book.toml', 'SUMMARY.md', 'src/SUMMARY.md'];
  if (basename(path) === 'src') owners.push('../Cargo.toml');
  if (owners.some((name) => isFile(join(path, name)))) return false;
  const all = [...filesBelow(path, () => false, [])];
  const [rust, markdown] = [all.filter(isRustName), all.filter(isMarkdownName)];
  if (markdown.length === 0) return rust.length > 0;
  problems.push(...hiddenSuiteProblems(path, rust, markdown));
  return false;
}

/** A warning if the `.rs` files that no Markdown mentions far outnumber the chapters. A README is not a chapter. */
function hiddenSuiteProblems(folder: string, rust: string[], markdown: string[]): Problem[] {
  const chapters = markdown.filter((file) => !/^readme\./i.test(basename(file)));
  const mostInBook = chapters.length * RUST_FILES_PER_CHAPTER;
  if (rust.length <= mostInBook) return [];
  const texts = markdown
    .map((file) => readTextFile(file))
    .flatMap((file) => ('text' in file ? file.text : []));
  const unmentioned = rust.filter((file) => !texts.some((text) => text.includes(basename(file))));
  if (unmentioned.length <= mostInBook) return [];
  const message = `this file makes \`${displayPath(folder)}\` a book of Markdown, which leaves out ${countOf(unmentioned.length, '`.rs` file')}; set \`files = true\` on the book in the config to run a suite, or \`files = false\``;
  return [warningAt({ file: markdown[0] ?? folder }, 'suite-not-run', message)];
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
      (name) => !isPassedOver(name) || (name === 'target' && !isCacheFolder(join(folder, name))),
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
