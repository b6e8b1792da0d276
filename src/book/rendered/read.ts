import { basename, join } from 'node:path';
import { type Cache, remember } from '../../cache/cache.js';
import { DEFAULT_EDITION, type Edition, EDITIONS } from '../../model/edition.js';
import { errorAt, type Problem } from '../../model/problem.js';
import { isFile } from '../../support/paths.js';
import { readTextFile } from '../../support/text-file.js';
import type { BookContent, CodeBlock, OutlineEntry, Reading } from '../book.js';
import { readChapters } from '../chapters.js';
import { strayComment } from '../comments.js';
import { excluder } from '../exclude.js';
import type { RenderedBlock } from './code.js';
import { findCodeElements, findElement } from './scan.js';

export async function readRenderedBook(
  folder: string,
  cache: Cache,
  problems: Problem[],
  { exclude }: Reading = {},
): Promise<BookContent> {
  // Up to mdBook 0.4.40 the table of contents stood in every page.
  const listedIn = join(folder, isFile(join(folder, 'toc.html')) ? 'toc.html' : 'index.html');
  const entries = await readOutline(listedIn, cache, problems);
  const playgrounds: RenderedBlock[] = [];

  async function blocksOf(page: string, file: string): Promise<CodeBlock[]> {
    const { elements, strayComments } = findCodeElements(page);
    for (const line of strayComments) problems.push(strayComment({ file, line }));
    if (elements.length === 0) return [];
    const blocks = await remember(cache, ['rendered', JSON.stringify(elements)], async () =>
      elements.flatMap((await import('./code.js')).readCodeElement),
    ).catch(reportTooDeep(file, problems));
    for (const block of blocks) if (block.isPlayground) playgrounds.push(block);
    return blocks.map(({ info, line, lines, unhidden, heading, comments }) => ({
      info,
      heading,
      comments: comments.map(({ text, line }) => ({ text, origin: { file, line } })),
      line,
      lastLine: lines.at(-1)?.line ?? line,
      unhidden,
      lines: lines.map(({ text, hidden, line }) => ({ text, hidden, origin: { file, line } })),
    }));
  }

  const chapters = await readChapters(
    { folder, listedIn, entries, isExcluded: excluder(folder, exclude) },
    blocksOf,
    problems,
  );
  const name = (await readTitle(folder, cache)) || basename(folder);
  return { name, source: 'rendered', folder, edition: editionOf(playgrounds), chapters };
}

async function readOutline(file: string, cache: Cache, problems: Problem[]): Promise<OutlineEntry[]> {
  const page = readTextFile(file);
  if (page.error !== undefined) {
    problems.push(errorAt({ file }, 'bad-summary', `the table of contents ${page.error}`));
    return [];
  }
  const entries = await remember(cache, ['toc', page.text], async () =>
    (await import('./toc.js')).parseToc(page.text),
  ).catch(reportTooDeep(file, problems));
  if (entries.length === 0) {
    problems.push(
      errorAt(
        { file },
        'bad-summary',
        "no mdBook table of contents was found; run the book's Markdown instead",
      ),
    );
  }
  return entries;
}

async function readTitle(folder: string, cache: Cache): Promise<string | undefined> {
  const page = readTextFile(join(folder, 'index.html'));
  const heading =
    page.error === undefined ? findElement(page.text, '<h1 class="menu-title">', '</h1>') : undefined;
  if (heading === undefined) return undefined;
  return remember(cache, ['title', heading], async () =>
    (await import('./html.js')).textOfHtml(heading).trim(),
  );
}

/**
 * Infers the book's edition. mdBook tags each playground block with it, unless the block names its own. So one
 * block without an edition means that the book sets none. Otherwise the commonest edition is the book's.
 */
function editionOf(playgrounds: RenderedBlock[]): Edition {
  const marked = (edition: Edition): number =>
    playgrounds.filter((block) => block.info.includes(`edition${edition}`)).length;
  if (playgrounds.some((block) => !block.info.includes('edition'))) return DEFAULT_EDITION;
  return EDITIONS.reduce((best, edition) => (marked(edition) > marked(best) ? edition : best));
}

/** The HTML parser builds its tree by recursion, so thousands of nested elements overflow the stack. */
function reportTooDeep(file: string, problems: Problem[]): (error: unknown) => [] {
  return (error) => {
    if (!(error instanceof RangeError)) throw error;
    problems.push(
      errorAt({ file }, 'over-limit', 'the HTML nests too deeply to be read; render the book again'),
    );
    return [];
  };
}
