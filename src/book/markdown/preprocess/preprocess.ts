// Takes a whole book through its preprocessors, as `mdbook test` does.
import { dirname, relative, resolve } from 'node:path';
import type { Problem } from '../../../model/problem.js';
import type { Chapter, OutlineEntry } from '../../book.js';
import { everyEntry, type Outline, readChapters } from '../../chapters.js';
import type { BookToml } from '../book-toml.js';
import type { ChapterReader } from '../chapter.js';
import { type ExpandedLine, linesAsWritten, textOfLines } from '../includes.js';
import { exchange, type Limits, mdbookVersion } from './exchange.js';
import type { Preprocessor } from './plan.js';
import { type ChapterItem, chaptersIn, type Item } from './protocol.js';
import { traceLines } from './trace.js';

export interface Preprocessing extends Limits {
  toml: BookToml;
  plan: readonly Preprocessor[];
  /** The book's source folder, which the paths in the protocol are relative to. */
  sources: string;
  reader: ChapterReader;
}

export async function readPreprocessedChapters(
  outline: Outline,
  { toml, plan, sources, reader, ...limits }: Preprocessing,
  problems: Problem[],
): Promise<Chapter[]> {
  const fileOf = ({ source_path, path }: ChapterItem): string => resolve(sources, source_path ?? path ?? '');
  let pages = new Map<string, ExpandedLine[]>();
  const keepPage = (text: string, path: string): Promise<[]> => {
    pages.set(path, linesAsWritten(text, path));
    return Promise.resolve([]);
  };
  // An excluded chapter is sent too: a preprocessor may rely on it.
  const written = await readChapters({ ...outline, isExcluded: undefined }, keepPage, problems);
  let items = itemsOf(written, (file) => {
    const path = resolve(outline.folder, file);
    return { path: relative(sources, path), content: textOfLines(pages.get(path) ?? []) };
  });

  const linesOf = new Map<ChapterItem, ExpandedLine[]>();
  function update(
    change: (chapter: ChapterItem, before: ExpandedLine[] | undefined) => ExpandedLine[],
  ): void {
    const changed: typeof pages = new Map();
    for (const chapter of chaptersIn(items).filter(({ path }) => path)) {
      const lines = change(chapter, linesOf.get(chapter) ?? pages.get(fileOf(chapter)));
      chapter.content = textOfLines(lines);
      linesOf.set(chapter, lines);
      changed.set(fileOf(chapter), lines);
    }
    pages = changed;
  }

  const root = dirname(toml.file);
  const context = { root, config: toml.table, mdbookVersion: await mdbookVersion(root, limits) };
  update((_, before) => before ?? []);
  for (const preprocessor of plan) {
    const { name } = preprocessor;
    if (name === 'links') {
      update((chapter, before = []) => reader.expand(before, fileOf(chapter)));
    } else if (name === 'index') {
      for (const chapter of chaptersIn(items))
        chapter.path &&= chapter.path.replace(/(^|\/)readme\.\w+$/i, '$1index.md');
    } else {
      const reply = await exchange(preprocessor, context, items, limits, problems);
      if (!reply) continue;
      items = reply;
      linesOf.clear();
      update((chapter, before) =>
        before?.length
          ? traceLines(before, chapter.content, name)
          : linesAsWritten(chapter.content, fileOf(chapter)).map((line) => ({ ...line, preprocessor: name })),
      );
    }
  }

  const entries = new Map(
    everyEntry(written).map((entry) => [entry.file && resolve(outline.folder, entry.file), entry]),
  );
  async function chaptersOf(level: Item[], formerLevel: OutlineEntry[]): Promise<Chapter[]> {
    const chapters: Chapter[] = [];
    let part: string | undefined;
    for (const item of level) {
      if (item === 'Separator') continue;
      if ('PartTitle' in item) {
        part = item.PartTitle;
        continue;
      }
      const lines = linesOf.get(item.Chapter);
      const path = lines && fileOf(item.Chapter);
      // A chapter keeps its original title even if a preprocessor translates it, because ids and props paths
      // contain it.
      const inItsPlace = formerLevel[chapters.length];
      const former = path ? entries.get(path) : inItsPlace?.file === undefined ? inItsPlace : undefined;
      chapters.push({
        ...(former ?? { title: item.Chapter.name, part, file: path && relative(outline.folder, path) }),
        blocks: lines && path && !outline.isExcluded?.(path) ? await reader.blocksIn(lines, path) : [],
        children: await chaptersOf(item.Chapter.sub_items, former?.children ?? []),
      });
    }
    return chapters;
  }
  return chaptersOf(items, written);
}

function itemsOf(
  entries: OutlineEntry[],
  pageOf: (file: string) => { path: string; content: string },
  parent?: ChapterItem,
): Item[] {
  let count = 0;
  return entries.flatMap(({ title, file, part, isUnnumbered, children }, index): Item[] => {
    const { path = null, content = '' } = file === undefined ? {} : pageOf(file);
    const chapter: ChapterItem = {
      name: title,
      content,
      number: isUnnumbered ? null : [...(parent?.number ?? []), ++count],
      sub_items: [],
      path,
      source_path: path,
      parent_names: parent ? [...parent.parent_names, parent.name] : [],
    };
    chapter.sub_items = itemsOf(children, pageOf, chapter);
    const opensPart = part !== undefined && part !== entries[index - 1]?.part;
    return [...(opensPart ? [{ PartTitle: part }] : []), { Chapter: chapter }];
  });
}
