// A Markdown file that a library includes as its docs, such as a README, is tested like its doc comments.
import { warningAt } from '../../model/problem.js';
import { once } from '../../support/collections.js';
import { realPathOf } from '../../support/paths.js';
import type { Book, BookContext, CodeBlock } from '../book.js';
import { everyEntry } from '../chapters.js';
import { docBlocksOf } from './blocks.js';
import { docsOf } from './read.js';

/** Gives each block of the book that is also a doctest of its package that doctest's attributes. */
export async function markIncludedDocs(book: Book, context: BookContext): Promise<void> {
  const request = book.package;
  if (!request || book.source !== 'markdown') return;
  const realPaths = new Map<string, string>();
  const real = (file = ''): string => once(realPaths, file, () => realPathOf(file));
  const keyOf = ({ lines: [first] }: CodeBlock): string =>
    `${real(first?.origin?.file)}:${first?.origin?.line}`;
  const blocks = everyEntry(book.chapters)
    .flatMap(({ blocks }) => blocks)
    .filter(({ lines }) => lines.length > 0);
  const own = new Set(blocks.map(({ lines }) => real(lines[0]?.origin?.file)));

  const built = await context.packages.build(request);
  for (const docs of built.errors === undefined ? docsOf(built, context) : []) {
    const files = await docs.files();
    const included = files.find((file) => !file.endsWith('.rs') && own.has(real(file)));
    if (included === undefined) continue;
    const listing = await docs.examples();
    if (listing.error !== undefined) {
      const message = `the package includes this file, but the package's \`#![doc(test(…))]\` attributes could not be applied: ${listing.error}`;
      context.problems.push(warningAt({ file: included }, 'listing-failure', message));
      continue;
    }
    const listed = new Map(
      docBlocksOf(listing.examples, files, docs.library).map(({ block }) => [keyOf(block), block]),
    );
    for (const block of blocks) block.doctest ??= listed.get(keyOf(block))?.doctest;
  }
}
