import type { Element, Nodes, Root } from 'hast';
import { toString } from 'hast-util-to-string';
import rehypeParse from 'rehype-parse';
import { unified } from 'unified';

const parser = unified().use(rehypeParse, { fragment: true }).freeze();

export function parseHtml(html: string): Root {
  return parser.parse(html);
}

export function textOfHtml(html: string): string {
  return toString(parseHtml(html));
}

export function classesOf(element: Element): string[] {
  const { className } = element.properties;
  return Array.isArray(className) ? className.map(String) : [];
}

export function childElements(node: Nodes): Element[] {
  const children: Nodes[] = 'children' in node ? node.children : [];
  return children.filter((child) => child.type === 'element');
}

/** The first element below `node` that passes the test, in document order. */
export function findDescendant(node: Nodes, test: (element: Element) => boolean): Element | undefined {
  for (const child of childElements(node)) {
    const found = test(child) ? child : findDescendant(child, test);
    if (found) return found;
  }
  return undefined;
}
