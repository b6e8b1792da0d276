import { availableParallelism } from 'node:os';
import { join, relative } from 'node:path';
import pLimit from 'p-limit';
import type { Built } from '../../cargo/build/build.js';
import { EMPTY_LIBRARY } from '../../cargo/build/workspace-mirror.js';
import { libraryOf } from '../../cargo/cargo.js';
import type { PackageRequest } from '../../cargo/crates.js';
import { valueOf } from '../../cargo/doctest-flags.js';
import { choosesPackages } from '../../cargo/flags.js';
import { asEdition } from '../../model/edition.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { SetupError } from '../../support/errors.js';
import type { BookContent, BookContext, Chapter } from '../book.js';
import { childOf } from '../chapters.js';
import { docBlocksOf } from './blocks.js';
import { problemOf, unfollowedFlagProblems } from './diagnostics.js';
import { type Library, LibraryDocs, type ListedExample, type Listing } from './listing.js';
import { linesThatRustdocKeeps } from './stray-brace.js';
import { Surroundings } from './surroundings.js';

export type DocBook = BookContent & Pick<PackageRequest, 'target'>;

/**
 * One book for each package that Cargo calls rustdoc for. Packages without examples are left out, unless all are
 * empty.
 */
export async function readDocComments(request: PackageRequest, context: BookContext): Promise<DocBook[]> {
  const { packages, problems } = context;
  const where = { file: request.manifest };
  const built = await packages.build(request);
  if (built.errors !== undefined) {
    problems.push(errorAt(where, 'build-failure', `the crate does not build:\n${built.errors}`));
    return [];
  }
  if (built.calls.length === 0) {
    const isOnePackage = !(await packages.workspace(request)).isVirtual && !choosesPackages(packages.flags);
    const subject = isOnePackage ? 'the package has no' : 'none of the packages has a';
    const advice =
      (await adviceOnMembers(request, context)) ??
      'for its Markdown, name that file and add `--manifest-path`';
    problems.push(errorAt(where, 'no-library', `${subject} library that doctests can use; ${advice}`));
    return [];
  }

  const listed = await listAll(built, request, context);
  const isEmpty = listed.every(({ listing }) => listing.error === undefined && listing.examples.length === 0);
  const books: DocBook[] = [];
  for (const { docs, listing } of listed) {
    const { folder, cwd, root } = docs.library;
    if (listing.error !== undefined) {
      problems.push(errorAt({ file: join(folder, 'Cargo.toml') }, 'listing-failure', listing.error));
      continue;
    }
    problems.push(...listing.diagnostics.map((diagnostic) => problemOf(diagnostic, cwd, root)));
    problems.push(...unfollowedFlagProblems(docs.library.call, request.manifest));
    const book = bookOf(docs.library, listing.examples, await docs.files(), problems);
    if (listing.examples.length > 0 || isEmpty) books.push(book);
  }
  if (isEmpty) {
    const advice = await adviceOnMembers(request, context);
    const names = books.map(({ name }) => name).join(', ');
    problems.push(
      warningAt(
        where,
        'no-examples',
        `no doc comment of ${names} has an example${advice ? `; ${advice}` : ''}`,
      ),
    );
  }
  return books;
}

/** The docs of each library that Cargo called rustdoc for. */
export function docsOf(built: Built, { cache, signal }: BookContext): LibraryDocs[] {
  return built.calls
    .filter((call) => valueOf(call, '--crate-name') !== EMPTY_LIBRARY)
    .map((call) => {
      const { CARGO_PKG_NAME: name = '', CARGO_MANIFEST_DIR: folder = '' } = call.env;
      const root = valueOf(call, '--test') ?? '';
      return new LibraryDocs({ built, call, name, folder, cwd: call.cwd, root }, cache, signal);
    });
}

/** Lists the examples of every library, in the order of the workspace's members. */
async function listAll(
  built: Built,
  request: PackageRequest,
  context: BookContext,
): Promise<{ docs: LibraryDocs; listing: Listing }[]> {
  const names = (await context.packages.workspace(request)).members.map(({ name }) => name);
  const all = docsOf(built, context).sort(
    (a, b) => names.indexOf(a.library.name) - names.indexOf(b.library.name),
  );
  return pLimit(availableParallelism()).map(all, async (docs) => ({ docs, listing: await docs.examples() }));
}

/** Suggests `--workspace` or `-p` when Cargo defaulted to a root package that has nothing to run. */
async function adviceOnMembers(request: PackageRequest, context: BookContext): Promise<string | undefined> {
  const { packages } = context;
  const { root, members } = await packages.workspace(request);
  const others = members.filter((member) => member.manifest_path !== request.manifest && libraryOf(member));
  if (others.length === 0 || choosesPackages(packages.flags) || request.manifest !== join(root, 'Cargo.toml'))
    return undefined;
  const flags = '`--workspace` or `-p NAME`';
  const built = await packages
    .build({ ...request, members: 'all', featureFlags: [] })
    .catch((error: unknown) => {
      if (error instanceof SetupError) return { errors: error.message };
      throw error;
    });
  if (built.errors !== undefined)
    return `try ${flags} for the members ${others.map(({ name }) => name).join(', ')}`;
  const names = (await listAll(built, request, context)).flatMap(({ docs, listing }) =>
    listing.error === undefined && listing.examples.length > 0 ? docs.library.name : [],
  );
  return names.length > 0
    ? `add ${flags} for the members that have examples: ${names.join(', ')}`
    : undefined;
}

function bookOf(library: Library, examples: ListedExample[], files: string[], problems: Problem[]): DocBook {
  const { name, folder, call } = library;
  const top: Chapter = { title: name, blocks: [], children: [] };
  const surroundings = new Surroundings(files);
  for (const [index, { path, block }] of docBlocksOf(examples, files, library).entries()) {
    const lines = linesThatRustdocKeeps(block, examples[index], problems);
    const chapter = path.reduce(childOf, top);
    chapter.blocks.push({ ...block, lines, ...surroundings.of(block), file: relative(folder, block.file) });
  }
  problems.push(...surroundings.unusedDirectives());
  return {
    name,
    source: 'doc-comments',
    folder,
    edition: asEdition(valueOf(call, '--edition') ?? '2015'),
    manifest: join(folder, 'Cargo.toml'),
    target: valueOf(call, '--target'),
    blocks: top.blocks,
    chapters: top.children,
  };
}
