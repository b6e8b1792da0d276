import { dirname, join, relative } from 'node:path';
import { libraryOf, type Package } from '../../cargo/cargo.js';
import type { PackageRequest } from '../../cargo/crates.js';
import { callFor } from '../../cargo/doctest-flags.js';
import { asEdition } from '../../model/edition.js';
import { errorAt } from '../../model/problem.js';
import { isInside } from '../../support/paths.js';
import type { BookContent, BookContext, Chapter } from '../book.js';
import { type DocBlock, docBlocksOf } from './blocks.js';
import { LibraryDocs } from './listing.js';
import { Surroundings } from './surroundings.js';

/** Reads the doc comments of a package as a book, or those of each member of a workspace as one book each. */
export async function readDocComments(request: PackageRequest, context: BookContext): Promise<BookContent[]> {
  const { packages, problems } = context;
  const where = { file: request.manifest };
  const workspace = await packages.workspace(request);
  const libraries = workspace.packages.filter(libraryOf);
  if (libraries.length === 0) {
    const subject = workspace.isVirtual ? 'no member of the workspace has a' : 'the package has no';
    const message = `${subject} library that doctests can use; for its Markdown, name that file and add \`--manifest-path\``;
    problems.push(errorAt(where, 'no-library', message));
    return [];
  }
  const built = await packages.build(request);
  if (built.errors !== undefined) {
    problems.push(errorAt(where, 'build-failure', `the crate does not build:\n${built.errors}`));
    return [];
  }
  const books: BookContent[] = [];
  for (const member of libraries) {
    const docs = await docsOf(member, request, context);
    const listing = await docs?.examples();
    if (!docs || !listing || listing.error !== undefined) {
      const error = listing?.error ?? 'Cargo runs no doctests of it';
      problems.push(errorAt({ file: member.manifest_path }, 'listing-failure', error));
    } else if (listing.examples.length > 0 || !workspace.isVirtual) {
      books.push(bookOf(member, docBlocksOf(listing.examples, await docs.files(), docs.library)));
    }
  }
  return books;
}

/** Undefined if the package has no library, or does not build. */
export async function docsOf(
  member: Package,
  request: PackageRequest,
  { packages, cache, signal }: BookContext,
): Promise<LibraryDocs | undefined> {
  const path = libraryOf(member)?.src_path;
  if (path === undefined) return undefined;
  const built = await packages.build(request);
  if (built.errors !== undefined) return undefined;
  const call = callFor(built, member.manifest_path);
  const cwd = (await packages.workspace(request)).root;
  const root = isInside(path, cwd) ? relative(cwd, path) : path;
  return call && new LibraryDocs({ built, call, cwd, root }, cache, signal);
}

function bookOf(member: Package, blocks: DocBlock[]): BookContent {
  const folder = dirname(member.manifest_path);
  const top: Chapter = { title: member.name, blocks: [], children: [] };
  const surroundings = new Surroundings();
  for (const { path, block } of blocks) {
    const chapter = path.reduce(childOf, top);
    chapter.blocks.push({ ...block, ...surroundings.of(block), file: relative(folder, block.file) });
  }
  return {
    name: member.name,
    source: 'doc-comments',
    folder,
    edition: asEdition(libraryOf(member)?.edition),
    manifest: join(folder, 'Cargo.toml'),
    blocks: top.blocks,
    chapters: top.children,
  };
}

function childOf(parent: Chapter, title: string): Chapter {
  const known = parent.children.findLast((child) => child.title === title);
  const child = known ?? { title, blocks: [], children: [] };
  if (!known) parent.children.push(child);
  return child;
}
