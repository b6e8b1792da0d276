import { posix } from 'node:path';
import { compareText } from '../../support/collections.js';
import type { Chapter, CodeBlock } from '../book.js';

const TITLES: Record<string, (name: string) => string> = {
  macro: (name) => `${name}!`,
  keyword: (name) => `keyword ${name}`,
  derive: (name) => `derive ${name}`,
  attr: (name) => `attribute ${name}`,
};

/** `std/vec/struct.Vec.html` and `method.push` give `std`, `vec`, `Vec`, `push`. */
export function itemPathOf(page: string, anchor: string | undefined): string[] {
  const [kind = '', name] = posix.basename(page, '.html').split('.');
  const item = name === undefined ? [] : [TITLES[kind]?.(name) ?? name];
  // rustdoc numbers the ids of methods that share a name.
  const member = anchor?.startsWith('impl-') ? undefined : anchor?.split('.')[1]?.replace(/-\d+$/, '');
  return [...posix.dirname(page).split('/'), ...item, ...(member === undefined ? [] : [member])];
}

/** Builds the chapter tree. Crates keep their order, and their items are sorted by name. */
export function outlineOf(blocks: Iterable<{ path: string[]; block: CodeBlock }>): Chapter[] {
  const crates: Chapter[] = [];
  const chapters = new Map<string, Chapter>();
  function chapterAt(path: string[]): Chapter {
    const known = chapters.get(path.join('/'));
    if (known) return known;
    const chapter = { title: path.at(-1) ?? '', blocks: [], children: [] };
    (path.length > 1 ? chapterAt(path.slice(0, -1)).children : crates).push(chapter);
    chapters.set(path.join('/'), chapter);
    return chapter;
  }
  for (const { path, block } of blocks) chapterAt(path).blocks.push(block);
  for (const { blocks, children } of chapters.values()) {
    blocks.sort((a, b) => a.line - b.line);
    children.sort((a, b) => compareText(a.title, b.title));
  }
  return crates;
}
