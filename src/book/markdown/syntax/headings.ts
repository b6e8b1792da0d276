import type { Token } from 'markdown-it';
import type { CodeBlock } from '../../book.js';

export type Heading = NonNullable<CodeBlock['heading']>;

/** Gives the headings of one page their titles and anchors, as mdBook does. Call `next` in document order. */
export class Headings {
  private readonly counts = new Map<string, number>();

  constructor(private readonly parseInline: (text: string) => Token[]) {}

  next(source: string): Heading {
    // `# Title {#id .class}`
    const opening = source.endsWith('}') ? source.lastIndexOf('{') : -1;
    const attributes = opening < 0 ? undefined : source.slice(opening + 1, -1);
    const hasAttributes = attributes !== undefined && !/[}<>\\]/.test(attributes);
    const title = plainText(this.parseInline(hasAttributes ? source.slice(0, opening) : source)).trim();
    const id = hasAttributes ? attributes.split(/\s+/).findLast((word) => /^#./.test(word)) : undefined;
    return { title, anchor: id?.slice(1) ?? this.unique(slugOf(title)) };
  }

  private unique(slug: string): string {
    let anchor = slug;
    let count = this.counts.get(slug) ?? 0;
    while (this.counts.has(anchor)) anchor = `${slug}-${++count}`;
    this.counts.set(anchor, 0).set(slug, count);
    return anchor;
  }
}

function plainText(tokens: Token[]): string {
  return tokens
    .map(({ type, content }) => {
      if (['text', 'text_special', 'code_inline'].includes(type)) return content;
      return type.endsWith('break') ? ' ' : '';
    })
    .join('');
}

function slugOf(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\p{Alphabetic}\p{N}\s_-]/gu, '')
    .replace(/\s/g, '-');
}
