// Nearly all of a rendered page is theme and prose. Text in it has `<` escaped, so a plain search finds the
// few elements that matter, and only those are parsed.
import { directiveIn } from '../comments.js';

export interface CodeElement {
  /** A whole `<pre><code>…</code></pre>`. */
  html: string;
  line: number;
  /** The HTML of the nearest heading above the element. */
  heading?: string;
  comments: { text: string; line: number }[];
}

/** Finds a page's code elements, and the lines of the `bookrunner:` comments that stand above no code. */
export function findCodeElements(page: string): { elements: CodeElement[]; strayComments: number[] } {
  const elements: CodeElement[] = [];
  const strayComments: number[] = [];
  const opening = /<!--|<(h[1-6]) id=|<pre(?: [^<>]*)?><code[ >]/g;
  let position = (opening.lastIndex = Math.max(page.indexOf('<main'), 0));
  let line = 1;
  let newline = page.indexOf('\n');
  let heading: string | undefined;
  const comments: CodeElement['comments'] = [];
  const dropComments = (): void => {
    for (const comment of comments.splice(0)) strayComments.push(comment.line);
  };

  for (let match = opening.exec(page); match; match = opening.exec(page)) {
    const [opened, headingTag] = match;
    // mdBook 0.4 doubles the `<pre>` of a playground.
    if (!['', '<pre>'].includes(page.slice(position, match.index).trim())) dropComments();
    const closing = opened === '<!--' ? '-->' : `</${headingTag ?? 'pre'}>`;
    const end = page.indexOf(closing, match.index);
    position = opening.lastIndex = end < 0 ? page.length : end + closing.length;
    for (; newline >= 0 && newline < match.index; newline = page.indexOf('\n', newline + 1)) line++;
    const html = page.slice(match.index, position);
    if (opened === '<!--') {
      const text = directiveIn(html);
      if (text !== undefined) comments.push({ text, line });
    } else if (headingTag) {
      heading = html;
      dropComments();
    } else {
      elements.push({ html, line, heading, comments: comments.splice(0) });
    }
  }
  dropComments();
  return { elements, strayComments };
}

export function findElement(page: string, opening: string, closing: string): string | undefined {
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  return start < 0 || end < 0 ? undefined : page.slice(start, end + closing.length);
}
