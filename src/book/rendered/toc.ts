import type { Element } from 'hast';
import { toString } from 'hast-util-to-string';
import type { OutlineEntry } from '../book.js';
import { childElements, classesOf, findDescendant, parseHtml } from './html.js';

/** Reads the table of contents that mdBook 0.4 or 0.5 rendered. */
export function parseToc(page: string): OutlineEntry[] {
  const list = findDescendant(
    parseHtml(page),
    (node) => node.tagName === 'ol' && classesOf(node).includes('chapter'),
  );
  return list ? entriesOf(list) : [];
}

function entriesOf(list: Element): OutlineEntry[] {
  const entries: OutlineEntry[] = [];
  let part: string | undefined;
  for (const item of childElements(list)) {
    if (classesOf(item).includes('part-title')) {
      part = toString(item).trim();
      continue;
    }
    if (classesOf(item).includes('spacer')) part = undefined;
    for (const child of childElements(item)) {
      const label = classesOf(child).includes('chapter-link-wrapper') ? childElements(child)[0] : child;
      // 0.5 nests the children in their parent's item; 0.4 puts them in the item after it.
      const parent = entries.at(-1);
      if (child.tagName === 'ol' && parent) parent.children = parent.children.concat(entriesOf(child));
      else if (label && !classesOf(label).includes('toggle')) entries.push({ ...entryOf(label), part });
    }
  }
  return entries;
}

function entryOf(label: Element): OutlineEntry {
  const { href } = label.properties;
  const withoutNumber = label.children.filter(
    (node) => node.type !== 'element' || !node.properties.ariaHidden,
  );
  return {
    title: withoutNumber.map(toString).join('').trim(),
    file: typeof href === 'string' ? href.replace(/^(\.\/)+/, '') : undefined,
    line: label.position?.start.line,
    children: [],
  };
}
