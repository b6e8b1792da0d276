import { basename } from 'node:path';
import { targetOf } from '../cargo/flags.js';
import { DEFAULT_EDITION } from '../model/edition.js';
import { warningAt } from '../model/problem.js';
import { isFolder } from '../support/paths.js';
import type { Book, BookContext } from './book.js';
import { everyEntry } from './chapters.js';
import type { DocBook } from './doc-comments/read.js';
import type { BookLocation } from './locate.js';
import { officialUrlOf } from './official.js';
import { checkedWorkingDir, editionOfPackage, packageRequestOf } from './package.js';
import { readBook } from './readers.js';

/**
 * Reads a book of any kind. A workspace gives one book for each member. Whatever cannot be used is reported as a
 * problem, and the rest is returned.
 */
export async function loadBooks(
  { path, config, partOf }: BookLocation,
  context: BookContext,
): Promise<Book[]> {
  const isPackage = basename(path) === 'Cargo.toml';
  const manifest = isPackage ? path : config.manifest;
  const request =
    manifest === undefined
      ? undefined
      : { ...packageRequestOf(manifest, config), members: isPackage ? ('chosen' as const) : undefined };
  const { cache, problems, signal, timeout, levels } = context;
  const { exclude, preprocess, 'library-path': libraryPaths = [] } = config;
  for (const file of libraryPaths.filter((folder) => !isFolder(folder))) {
    const message =
      'this library path is not a folder; build the libraries first, or correct `-L` or `library-path`';
    problems.push(warningAt({ file }, 'missing-library-path', message));
  }
  const reading = {
    signal,
    timeout,
    levels,
    exclude,
    preprocess,
    partOf,
    files: config.files,
    defaultMode: config['default-mode'],
  };
  const contents: DocBook[] =
    isPackage && request
      ? await (await import('./doc-comments/read.js')).readDocComments(request, context)
      : [await readBook(path, cache, problems, reading)];
  const packageEdition = request && (await editionOfPackage(request, context.packages));
  const workspaceRoot = request && (await context.packages.workspace(request)).root;

  return contents.map(({ target = targetOf(context.packages.flags), ...content }) => {
    if (config.edition) for (const entry of everyEntry(content.chapters)) entry.edition = undefined;
    // The Rust project tests its books with unstable features allowed.
    const officialUrl = officialUrlOf(content.name);
    return {
      ...content,
      name: (contents.length === 1 ? config.title : undefined) ?? content.name,
      edition: config.edition ?? content.edition ?? packageEdition ?? DEFAULT_EDITION,
      env: { ...(officialUrl && { RUSTC_BOOTSTRAP: '1' }), ...content.env, ...config.env },
      url: config.url ?? officialUrl,
      manifest: content.manifest ?? request?.manifest,
      package: request && { ...request, workspaceRoot, target },
      workingDir: checkedWorkingDir(config['working-dir']) ?? (isPackage ? content.folder : undefined),
      taggedOnly: config['tagged-only'] ?? false,
      looseTags: config['loose-tags'],
      libraryPaths,
    };
  });
}
