// Turns an outline into chapters, for any kind of book that has one file for each chapter.
import { resolve } from 'node:path';
import { errorAt, type Problem } from '../model/problem.js';
import { LIMITS } from '../support/limits.js';
import { readTextFile } from '../support/text-file.js';
import type { Chapter, CodeBlock, OutlineEntry } from './book.js';
import type { PathTest } from './exclude.js';

export interface Outline {
  folder: string;
  /** The file that lists the entries, if one does. */
  listedIn?: string;
  entries: OutlineEntry[];
  /** An excluded chapter stays in the outline, but has no blocks. */
  isExcluded?: PathTest;
  /** True if a summary was read without errors, so that a file missing from `entries` really is unlisted. */
  isComplete?: boolean;
}

export function everyEntry<T extends { children: T[] }>(entries: readonly T[]): T[] {
  return entries.flatMap((entry) => [entry, ...everyEntry(entry.children)]);
}

/** The child with this title, which is added if the parent has none. */
export function childOf(parent: Chapter, title: string): Chapter {
  const known = parent.children.findLast((child) => child.title === title);
  const child = known ?? { title, blocks: [], children: [] };
  if (!known) parent.children.push(child);
  return child;
}

/** Reads the file of every entry. An entry that cannot be read is reported, and stays as an empty chapter. */
export async function readChapters(
  { folder, listedIn, entries, isExcluded }: Outline,
  blocksOf: (text: string, path: string) => Promise<CodeBlock[]>,
  problems: Problem[],
): Promise<Chapter[]> {
  const seen = new Set<string>();

  function report(entry: OutlineEntry, message: string): [] {
    problems.push(
      errorAt(
        { file: listedIn ?? resolve(folder, entry.file ?? ''), line: entry.line },
        'bad-chapter',
        message,
      ),
    );
    return [];
  }

  async function readBlocks(entry: OutlineEntry): Promise<CodeBlock[]> {
    if (entry.file === undefined) return [];
    const path = resolve(folder, entry.file);
    if (isExcluded?.(path)) return [];
    if (seen.has(path))
      return report(entry, `the chapter \`${entry.file}\` is listed twice; remove one entry`);
    seen.add(path);
    const file = readTextFile(path);
    if (file.error !== undefined) return report(entry, `the chapter \`${entry.file}\` ${file.error}`);
    return blocksOf(file.text, path);
  }

  async function readLevel(level: OutlineEntry[], depth: number): Promise<Chapter[]> {
    if (level[0] && depth > LIMITS.outlineDepth) {
      return report(
        level[0],
        `the outline is deeper than the limit of ${LIMITS.outlineDepth} levels; flatten it`,
      );
    }
    const chapters: Chapter[] = [];
    for (const entry of level) {
      chapters.push({
        ...entry,
        blocks: await readBlocks(entry),
        children: await readLevel(entry.children, depth + 1),
      });
    }
    return chapters;
  }

  return readLevel(entries, 1);
}
