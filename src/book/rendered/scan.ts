// Nearly all of a rendered page is theme and prose. Text in it has `<` escaped, so a plain search finds the
// few elements that matter, and only those are parsed.

export interface CodeElement {
  /** A whole `<pre><code>…</code></pre>`. */
  html: string;
  line: number;
}

export function findCodeElements(page: string): CodeElement[] {
  const elements: CodeElement[] = [];
  const opening = /<!--|<pre(?: [^<>]*)?><code[ >]/g;
  opening.lastIndex = Math.max(page.indexOf('<main'), 0);
  let line = 1;
  let newline = page.indexOf('\n');
  for (let match = opening.exec(page); match; match = opening.exec(page)) {
    const closing = match[0] === '<!--' ? '-->' : '</pre>';
    const end = page.indexOf(closing, match.index);
    opening.lastIndex = end < 0 ? page.length : end + closing.length;
    if (closing === '-->') continue;
    for (; newline >= 0 && newline < match.index; newline = page.indexOf('\n', newline + 1)) line++;
    elements.push({ html: page.slice(match.index, opening.lastIndex), line });
  }
  return elements;
}

export function findElement(page: string, opening: string, closing: string): string | undefined {
  const start = page.indexOf(opening);
  const end = page.indexOf(closing, start);
  return start < 0 || end < 0 ? undefined : page.slice(start, end + closing.length);
}
