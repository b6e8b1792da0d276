import { basename, dirname, relative } from 'node:path';
import { errorAt, type Problem } from '../../model/problem.js';
import { isFile } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import type { BookContent, Chapter, CodeBlock, Reading } from '../book.js';
import { childOf } from '../chapters.js';
import { excluder } from '../exclude.js';
import { gitIgnored } from '../markdown/git-ignored.js';
import { rustFilesOf } from './files.js';
import { blocksOf, type ParsedFile, parseFile } from './test-file.js';

/** Reads a folder of `.rs` files, or one such file. */
export async function readSuite(
  path: string,
  problems: Problem[],
  { exclude, partOf, defaultMode = 'run-pass' }: Reading = {},
): Promise<BookContent> {
  const isOneFile = isFile(path);
  const folder = isOneFile ? dirname(path) : path;
  const isExcluded = excluder(partOf ?? folder, exclude);
  const isIgnored = isOneFile ? undefined : await gitIgnored(folder);
  const paths = isIgnored
    ? rustFilesOf(folder, (file) => isExcluded(file) || isIgnored(file), problems)
    : [path];

  const files = paths.map((file) => ({ file, ...readTextFile(file) }));
  const parsed = new Map(
    files.flatMap((own) => ('text' in own ? [[own.file, parseFile(own.file, own.text)]] : [])),
  );
  const loaded = new Set(
    [...parsed.values()].flatMap((file) => file.loads.filter((other) => other !== file.path)),
  );
  const top: Chapter = { title: '', blocks: [], children: [] };
  for (const { file, error } of files) {
    const own = parsed.get(file);
    if (!isOneFile && isHelper(own, loaded.has(file))) continue;
    const name = relative(folder, file);
    // `x.rs` beside a folder `x` is that folder's chapter.
    const chapter = name.replace(/\.rs$/, '').split('/').reduce(childOf, top);
    chapter.file = name;
    if (!own) {
      problems.push(errorAt({ file }, 'bad-chapter', `the file ${error}`));
      chapter.blocks.push(unreadable(`the file ${error}`));
    }
    for (const { revision, block } of own ? blocksOf(own, defaultMode, problems) : []) {
      if (revision === undefined) chapter.blocks.push(block);
      else chapter.children.push({ title: revision, file: name, blocks: [block], children: [] });
    }
  }
  // Such suites are written for nightly. A stable compiler would reject a file just for its feature gates.
  const env = { RUSTC_BOOTSTRAP: '1' };
  return { name: basename(path, '.rs'), source: 'files', folder, env, chapters: top.children };
}

/**
 * Whether the file only serves other tests. One that another file loads is still a test if it has a `main` or
 * directives.
 */
function isHelper(file: ParsedFile | undefined, isLoaded: boolean): boolean {
  if (!file) return isLoaded;
  const { directives, facts } = file;
  const saysSo = directives.some(
    ({ name, value }) =>
      name === 'ignore-auxiliary' || (name === 'ignore-test' && /\baux(iliary)?\b/i.test(value)),
  );
  return saysSo || (isLoaded && directives.length === 0 && !facts.hasEntry);
}

function unreadable(defect: string): CodeBlock {
  return { info: '', line: 1, lastLine: 1, lines: [], defect };
}
