import type { Element } from 'hast';
import { toString } from 'hast-util-to-string';
import type { CodeBlock } from '../book.js';
import { childElements, classesOf, findDescendant, parseHtml } from './html.js';
import type { CodeElement } from './scan.js';

interface RenderedLine {
  text: string;
  line: number;
  hidden: boolean;
}

export interface RenderedBlock extends Pick<CodeElement, 'comments'>, Pick<CodeBlock, 'heading'> {
  info: string;
  line: number;
  lines: RenderedLine[];
  unhidden: boolean;
  isPlayground: boolean;
}

/**
 * Recovers the code block that mdBook rendered as this element. Returns `[]` for HTML that the author wrote by
 * hand.
 */
export function readCodeElement({ html, line, heading, comments }: CodeElement): RenderedBlock | [] {
  const root = parseHtml(html);
  const code = findDescendant(root, (element) => element.tagName === 'code');
  const classes = code ? classesOf(code) : [];
  // mdBook puts no markup into an untagged block, so this element was written by hand.
  if (code && classes.length === 0 && childElements(code).length > 0) return [];
  const isPlayground =
    findDescendant(root, (element) => classesOf(element).includes('playground')) !== undefined;
  const lines = code ? linesOf(code, line) : [];
  return {
    info: classes.join(',').replace(/^language-/, ''),
    line,
    lines: isPlayground ? withoutInjectedMain(lines) : lines,
    // mdBook hides lines only in blocks whose first tag is `rust`.
    unhidden: classes[0] === 'language-rust',
    isPlayground,
    heading: heading === undefined ? undefined : readHeading(heading),
    comments,
  };
}

function readHeading(html: string): CodeBlock['heading'] {
  const [element] = childElements(parseHtml(html));
  return element && { title: toString(element).trim(), anchor: String(element.properties.id) };
}

function linesOf(code: Element, firstLine: number): RenderedLine[] {
  let current: RenderedLine = { text: '', line: firstLine, hidden: false };
  const lines = [current];
  for (const node of code.children) {
    const hidden = node.type === 'element' && classesOf(node).includes('boring');
    const pieces = toString(node).split('\n');
    for (const [index, piece] of pieces.entries()) {
      if (index > 0) lines.push((current = { text: '', line: current.line + 1, hidden: false }));
      current.text += piece;
      if (piece !== '' || index < pieces.length - 1) current.hidden ||= hidden;
    }
  }
  if (current.text === '') lines.pop();
  return lines;
}

/**
 * Removes the `main` that mdBook wraps around playground code. mdBook does not mark it, and wraps more crudely than
 * rustdoc.
 */
function withoutInjectedMain(lines: RenderedLine[]): RenderedLine[] {
  const is = (line: RenderedLine | undefined, text: string): boolean =>
    line?.hidden === true && line.text === text;
  const first = lines.findIndex((line) => line.text !== '');
  const main = lines.findIndex((line) => is(line, 'fn main() {'));
  if (!is(lines[first], '#![allow(unused)]') || main < 0 || !is(lines.at(-1), '}')) return lines;

  const attributes = lines.slice(first + 1, main);
  const body = lines.slice(main + 1, -1);
  const isInjected =
    attributes.every((line) => line.text.trim() === '' || line.text.trimStart().startsWith('#![')) &&
    !body.some((line) => line.text.includes('fn main'));
  return isInjected ? [...attributes, ...body] : lines;
}
