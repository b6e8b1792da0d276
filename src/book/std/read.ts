import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Cache } from '../../cache/cache.js';
import { unrecorded } from '../../cache/replay/recording.js';
import { asEdition, type Edition } from '../../model/edition.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { compareText, groupBy } from '../../support/collections.js';
import { hashOf, hashOfFile } from '../../support/hash.js';
import { isFolder } from '../../support/paths.js';
import { DOCS_IN_SYSROOT, rustupReleaseOf } from '../../support/rustup.js';
import type { BookContent, CodeBlock, Reading } from '../book.js';
import { excluder } from '../exclude.js';
import { STANDARD_LIBRARY } from '../official.js';
import type { LibraryExample } from './examples.js';
import { itemPathOf, outlineOf } from './outline.js';

// An item that several of these crates export is listed under the first.
const CRATES = ['std', 'alloc', 'core'];
// The modules in these folders come from stdarch, and their examples are not doctests of `core`.
const ARCHITECTURES = ['core/arch', 'core/core_arch', 'src/core/stdarch/crates/core_arch/src'];
// The examples are cached in chunks, since the cache limits the size of an entry.
const EXAMPLES_IN_AN_ENTRY = 200;

/** Reads the examples of the standard library from the docs of a toolchain. `path` is their folder `std`. */
export async function readStandardLibrary(
  path: string,
  cache: Cache,
  problems: Problem[],
  { exclude }: Reading = {},
): Promise<BookContent> {
  const folder = dirname(path);
  const isExcluded = excluder(folder, exclude);
  const examples = await cachedExamples(folder, cache);
  const [commonest] = [...groupBy(examples, ({ edition }) => edition)].sort(
    (a, b) => b[1].length - a[1].length,
  );
  const edition = asEdition(commonest?.[0]);
  const blocks = examples
    .filter(({ page }) => !isExcluded(join(folder, page)))
    .map((example) => ({
      path: itemPathOf(example.page, example.anchor),
      block: blockOf(example, folder, edition, problems),
    }));
  return { name: STANDARD_LIBRARY.title, source: 'rendered', folder, edition, chapters: outlineOf(blocks) };
}

async function cachedExamples(folder: string, cache: Cache): Promise<LibraryExample[]> {
  const key = ['std', identityOf(folder)];
  const count = cache.get<number>(key);
  const entries = Array.from({ length: count ?? 0 }, (_, at) =>
    cache.get<LibraryExample[]>([...key, `${at}`]),
  );
  if (count !== undefined && entries.every((entry) => entry !== undefined)) return entries.flat();

  const { findExamples } = await import('./examples.js');
  // The identity already stands for the pages, so a replay need not check each of them.
  const examples = unrecorded(() => findExamples(folder, itemPagesIn(folder), sourcePagesIn(folder)));
  let at = 0;
  for (; at * EXAMPLES_IN_AN_ENTRY < examples.length; at++)
    cache.set([...key, `${at}`], examples.slice(at * EXAMPLES_IN_AN_ENTRY, (at + 1) * EXAMPLES_IN_AN_ENTRY));
  cache.set(key, at);
  return examples;
}

/** The cache key of the docs: the release if rustup installed them, and otherwise a hash of every page. */
function identityOf(folder: string): string {
  const release = folder.endsWith(`/${DOCS_IN_SYSROOT}`)
    ? rustupReleaseOf(folder.slice(0, -DOCS_IN_SYSROOT.length))
    : undefined;
  // Some machine images drop a part of the docs to save space, so the key also lists the parts that are there.
  const parts = CRATES.flatMap((crate) => [crate, `src/${crate}`]).filter((part) =>
    isFolder(join(folder, part)),
  );
  if (release !== undefined) return hashOf(release, ...parts);
  const pages = [...itemPagesIn(folder), ...sourcePagesIn(folder)];
  return hashOf(pages.map((page) => `${page} ${hashOfFile(join(folder, page))}`).join('\n'));
}

/** Shorter paths come first, so that an item that is exported twice is listed under the shorter one. */
function itemPagesIn(folder: string): string[] {
  const depthOf = (page: string): number => page.split('/').length;
  return CRATES.flatMap((crate) => pagesIn(folder, crate).sort((a, b) => depthOf(a) - depthOf(b)));
}

function sourcePagesIn(folder: string): string[] {
  return CRATES.toReversed().flatMap((crate) => pagesIn(folder, `src/${crate}`));
}

function pagesIn(root: string, folder: string): string[] {
  if (!isFolder(join(root, folder))) return [];
  return readdirSync(join(root, folder), { withFileTypes: true })
    .sort((a, b) => compareText(a.name, b.name))
    .flatMap((entry) => {
      const path = `${folder}/${entry.name}`;
      if (entry.isDirectory()) return ARCHITECTURES.includes(folder) ? [] : pagesIn(root, path);
      return entry.name.endsWith('.html') ? path : [];
    });
}

function blockOf(
  example: LibraryExample,
  folder: string,
  edition: Edition | undefined,
  problems: Problem[],
): CodeBlock {
  const { page, anchor, line, lastLine, lines, targets } = example;
  const file = join(folder, example.file);
  const defect = lines ? undefined : 'its page has no Run button, and so lacks its hidden lines';
  if (defect) {
    const message = 'this example has no Run button, which holds its code; use the docs that rustup installs';
    problems.push(errorAt({ file, line }, 'bad-chapter', message));
  }
  const isUnknown =
    example.info === undefined && example.mark !== 'ignore' && example.mark !== 'compile_fail';
  if (isUnknown && lines) {
    const message = 'the docs do not show whether this example is `no_run`, so it is built and not run';
    problems.push(warningAt({ file, line }, 'unknown-tags', message));
  }
  const fromPage = [
    isUnknown ? 'no_run (its tags are unknown)' : example.mark,
    example.edition !== edition && example.edition && `edition${example.edition}`,
  ];
  return {
    info: example.info ?? fromPage.filter(Boolean).join(','),
    file: example.file,
    line,
    lastLine,
    lines: (lines ?? []).map(({ text, hidden, line: own = line }) => ({
      text,
      hidden,
      origin: { file, line: own },
    })),
    unhidden: true,
    next: null,
    defect,
    page: anchor === undefined ? page : `${page}#${anchor}`,
    targets: targets.length > 0 ? targets : undefined,
  };
}
