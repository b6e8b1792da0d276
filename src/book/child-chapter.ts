import type { Chapter } from './book.js';

/** The child with this title, which is added if the parent has none. */
export function childOf(parent: Chapter, title: string): Chapter {
  const known = parent.children.findLast((child) => child.title === title);
  const child = known ?? { title, blocks: [], children: [] };
  if (!known) parent.children.push(child);
  return child;
}
