// Finds the examples on a page that rustdoc rendered. rustdoc escapes `<` in text, so a regular expression is enough,
// and much faster than parsing 200 MB of HTML.

export interface PageExample {
  /** The URL of the Run button, which includes the hidden lines. */
  playground?: string;
  /** `ignore`, `compile_fail` or `should_panic`. A page shows at most one, and never `no_run`. */
  mark?: string;
  line: number;
  /** The id of the method, variant or impl that the example is under. */
  anchor?: string;
  /** The page may be repeating the example from another item, as under "Methods from Deref". */
  isBorrowed: boolean;
  /** The link to the item's source, relative to the page. */
  source?: string;
  /** Each "Available on …" note that applies to the example, as HTML. */
  portability: string[];
}

export const EXAMPLE_MARKER = 'rust-example-rendered';

const ELEMENT = new RegExp(
  [
    '<h2 id="(?<section>[^"]+)" class="[^"]*section-header',
    '<(?:section|span) id="(?<anchor>[^"]+)" class="(?!content)',
    '<a class="src[^"]*" href="(?<source>[^"]+)"',
    '<div class="stab portability">(?<portability>.*?)</div>',
    `<div class="example-wrap(?<classes>[^"]*)">(?:<a [^>]*>[^<]*</a>)?<pre class="rust ${EXAMPLE_MARKER}`,
  ].join('|'),
  'g',
);
const RUN_BUTTON = /<\/pre><a class="test-arrow"[^>]* href="([^"]+)"/y;
const BORROWING_SECTION = /^(deref-methods|blanket-|synthetic-|implementors|foreign-impls|aliased-type)/;
const MARKS = ['ignore', 'compile_fail', 'should_panic'];

export function examplesOnPage(page: string): PageExample[] {
  const examples: PageExample[] = [];
  const portability: Record<'page' | 'impl' | 'member', string[]> = { page: [], impl: [], member: [] };
  let level: keyof typeof portability = 'page';
  let anchor: string | undefined;
  let source: string | undefined;
  let isBorrowed = false;
  let line = 1;
  let newline = page.indexOf('\n');

  for (const { groups = {}, index } of page.matchAll(ELEMENT)) {
    if (groups.section !== undefined) {
      isBorrowed = BORROWING_SECTION.test(groups.section);
      portability.impl = [];
    } else if (groups.anchor !== undefined) {
      anchor = groups.anchor;
      level = anchor.startsWith('impl-') ? 'impl' : 'member';
      portability[level] = [];
      portability.member = [];
    } else if (groups.source !== undefined) {
      source = groups.source;
    } else if (groups.portability !== undefined) {
      portability[level].push(groups.portability);
    } else {
      for (; newline >= 0 && newline < index; newline = page.indexOf('\n', newline + 1)) line++;
      RUN_BUTTON.lastIndex = page.indexOf('</pre>', index);
      examples.push({
        playground: RUN_BUTTON.exec(page)?.[1],
        mark: groups.classes?.split(' ').find((name) => MARKS.includes(name)),
        line,
        anchor,
        isBorrowed,
        source,
        portability: Object.values(portability).flat(),
      });
    }
  }
  return examples;
}

/** The feature gate of the page's own item, if it is unstable. Its members' gates come later on the page. */
export function gateOnPage(page: string): string | undefined {
  const head = page.slice(0, page.search(/class="(docblock|section-header)"|$/));
  return /<div class="stab unstable">.*?<code>(\w+)<\/code>/.exec(head)?.[1];
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#39': "'" };

/** Strips tags, and decodes the entities that rustdoc writes. */
export function plainText(html: string): string {
  return html.replace(/<[^>]*>|&(amp|lt|gt|quot|#39);/g, (_, name: string = '') => ENTITIES[name] ?? '');
}

/** The Rust source that a page under `src/` shows, with the same line numbers. */
export function sourceOnPage(page: string): string {
  const start = page.indexOf('<pre class="rust">');
  if (start < 0) return '';
  const code = page.slice(start, page.lastIndexOf('</pre>')).replace(/<a href=[^>]*>\d+<\/a>/g, '');
  return plainText(code);
}
