import { createHash } from 'node:crypto';
import { posix } from 'node:path';
import type { Book, Chapter } from '../../book/book.js';
import type { Example } from '../../example/example.js';
import { idKey } from '../../example/ids.js';
import { kindOf, pageOf } from '../../example/page-and-kind.js';
import { groupBy, once } from '../../support/collections.js';
import { type Context, EDGE, type Rank } from './context.js';
import { similarityHashOf } from './similarity.js';

/** An example and its position in the book. */
export interface Placement {
  example: Example;
  /** The `idKey` of the example's id. */
  key: string;
  page: string;
  kind: string;
  place: Rank;
  near: string[];
}

/** A book or a chapter with examples below it, which is what a `defaults.props` belongs to. */
export interface Folder {
  /** The common prefix of the ids of the folder's examples. */
  id: string;
  key: string;
  page?: string;
}

/** The current position of every example and folder, which anchors are matched against. */
export class ExampleIndex {
  readonly placements = new Map<string, Placement>();
  readonly folders = new Map<string, Folder>();
  private readonly byCode: Map<string, Placement[]>;
  private readonly similarityHashes = new Map<Placement, string>();

  constructor(examples: readonly Example[]) {
    for (const [book, ofBook] of groupBy(examples, (example) => example.book)) {
      const trails = trailsOf(book);
      for (const [file, chapter] of groupBy(ofBook, (example) => example.file)) {
        this.addChapter(chapter, trails.get(file) ?? []);
      }
    }
    this.byCode = groupBy(
      this.placements.values(),
      ({ key, example }) => `${bookOf(key)}/${example.fingerprint}`,
    );
  }

  /** The examples that have this code, in the book that `key` lies in. */
  withCode(key: string, fingerprint: string): Placement[] {
    return this.byCode.get(`${bookOf(key)}/${fingerprint}`) ?? [];
  }

  placementsInBook(key: string): Placement[] {
    return [...this.placements.values()].filter((placement) => bookOf(placement.key) === bookOf(key));
  }

  folderOfPage(key: string, page: string): Folder | undefined {
    return [...this.folders.values()].find(
      (folder) => folder.page === page && bookOf(folder.key) === bookOf(key),
    );
  }

  similarityHashOf(placement: Placement): string {
    return once(this.similarityHashes, placement, () => similarityHashOf(placement.example.code));
  }

  contextOf(placement: Placement): Context {
    const { page, kind, place, near } = placement;
    const groups = groupBy(this.withCode(placement.key, placement.example.fingerprint), markOf);
    const copies = groups.get(markOf(placement)) ?? [];
    return {
      page,
      kind,
      copy: { index: copies.indexOf(placement) + 1, count: copies.length },
      place: copies.length > 1 ? place : undefined,
      near,
      others: [...groups.keys()].filter((mark) => mark !== markOf(placement)),
      similarityHash: this.similarityHashOf(placement),
    };
  }

  private addChapter(examples: Example[], trail: (string | undefined)[]): void {
    const neighbour = (index: number): string => examples[index]?.fingerprint.slice(0, 4) ?? EDGE;
    for (const [index, example] of examples.entries()) {
      const key = idKey(example.id);
      this.placements.set(key, {
        example,
        key,
        page: pageOf(example.file),
        kind: kindOf(example.tags, example.book.edition),
        place: { index: index + 1, count: examples.length },
        near: [neighbour(index - 1), neighbour(index + 1)],
      });
    }
    // The doc comments of one file belong to many items, and so to many folders.
    for (const id of new Set(examples.map(({ id }) => posix.dirname(id))))
      this.addFolders(id.split('/'), trail);
  }

  private addFolders(titles: string[], trail: (string | undefined)[]): void {
    for (const depth of titles.keys()) {
      const id = titles.slice(0, depth + 1).join('/');
      const [key, file] = [idKey(id), trail[depth - 1]];
      this.folders.set(key, { id, key, page: file && pageOf(file) });
    }
  }
}

/** A short hash of a page and a kind, as `page:kind`. */
export function markOf({ page, kind }: Pick<Placement, 'page' | 'kind'>): string {
  const short = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 6);
  return `${short(page)}:${kind && short(kind)}`;
}

function bookOf(key: string): string {
  return key.split('/', 1).join();
}

/** For each chapter's file, the files of the chapters from the first level down to it. */
function trailsOf(book: Book): Map<string, (string | undefined)[]> {
  const trails = new Map<string, (string | undefined)[]>();
  function walk(chapters: Chapter[], above: (string | undefined)[]): void {
    for (const { file, children } of chapters) {
      if (file !== undefined && !trails.has(file)) trails.set(file, [...above, file]);
      walk(children, [...above, file]);
    }
  }
  walk(book.chapters, []);
  return trails;
}
