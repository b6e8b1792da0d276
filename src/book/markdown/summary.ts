import type { Link, LinkReference, List, ListItem, Nodes, Root } from 'mdast';
import { toString } from 'mdast-util-to-string';
import remarkParse from 'remark-parse';
import { unified } from 'unified';
import { LIMITS } from '../../support/limits.js';
import type { OutlineEntry } from '../book.js';

export interface Summary {
  entries: OutlineEntry[];
  /** Whatever mdBook would reject or silently drop. */
  faults: { line: number; message: string }[];
}

type AnyLink = Link | LinkReference;

const parser = unified().use(remarkParse).freeze();

/** Reads `SUMMARY.md`: prefix chapters, then parts with nested lists, then suffix chapters. */
export function parseSummary(text: string): Summary {
  const excess = findExcess(text);
  return excess ? { entries: [], faults: [excess] } : new SummaryReader(parser.parse(text)).read();
}

/** Checks the size limits before parsing: remark's time is quadratic in a list's length and in a paragraph's markup. */
function findExcess(text: string): Summary['faults'][number] | undefined {
  const { summaryLines, summaryMarks, summaryMarksPerEntry, outlineDepth } = LIMITS;
  let marks = 0;
  let entryStart = 0;
  for (const [index, line] of text.split('\n').entries()) {
    const past = (limit: string): Summary['faults'][number] => ({
      line: index + 1,
      message: `the summary is past the limit of ${limit}, and was not read; simplify or split it`,
    });
    const content = line.trimStart();
    if (/^($|[-*+]\s|\d+[.)]\s)/.test(content)) entryStart = marks;
    marks += content.match(/[[\]<>*_`+]|[-.)]\s/g)?.length ?? 0;
    if (index > summaryLines) return past(`${summaryLines} lines`);
    if (marks > summaryMarks) return past(`${summaryMarks} marks of Markdown punctuation`);
    if (marks - entryStart > summaryMarksPerEntry)
      return past(`${summaryMarksPerEntry} marks of Markdown punctuation in one entry`);
    if (content !== '' && line.length - content.length > 8 * outlineDepth)
      return past(`${outlineDepth} levels`);
  }
  return undefined;
}

class SummaryReader {
  private readonly faults: Summary['faults'] = [];
  private readonly used = new Set<AnyLink>();
  private readonly definitions = new Map<string, string>();

  constructor(private readonly root: Root) {
    for (const node of descendants(root).reverse()) {
      if (node.type === 'definition') this.definitions.set(node.identifier, node.url);
    }
  }

  read(): Summary {
    const entries: OutlineEntry[] = [];
    let section: 'prefix' | 'numbered' | 'suffix' = 'prefix';
    let part: string | undefined;
    const blocks = this.root.children.filter((node) => node.type !== 'html' && node.type !== 'definition');

    for (const [index, node] of blocks.entries()) {
      const isTitle = isPartTitle(node);
      if (isTitle && index === 0) continue;
      if (isTitle || node.type === 'list') {
        if (section === 'suffix') {
          this.fault(
            node,
            'mdBook allows no list or part title after a paragraph has ended the numbered chapters',
          );
        }
        section = 'numbered';
        if (node.type === 'list') for (const entry of this.readList(node)) entries.push({ ...entry, part });
        else part = titleOf(node);
      } else if (node.type === 'code' && node.value.includes('](')) {
        this.fault(
          node,
          'this is a code block, so its links are not chapters; remove the indentation or fence',
        );
      } else if (section !== 'numbered' || (node.type === 'paragraph' && !isPartTitle(blocks[index - 1]))) {
        if (section === 'numbered') section = 'suffix';
        for (const link of descendants(node).filter(isLink))
          entries.push({ ...this.entryOf(link), isUnnumbered: true });
      }
    }

    for (const link of descendants(this.root).filter(isLink)) {
      // A web address in an entry's trailing text was never meant as a chapter.
      if (this.used.has(link) || URL.canParse(this.targetOf(link))) continue;
      this.fault(link, `mdBook drops the link to \`${this.targetOf(link)}\`; make it a list item of its own`);
    }
    return { entries, faults: this.faults.sort((a, b) => a.line - b.line) };
  }

  private readList(list: List): OutlineEntry[] {
    return list.children.flatMap((item) => this.readItem(item));
  }

  private readItem(item: ListItem): OutlineEntry[] {
    const [first] = item.children;
    const link = first?.type === 'paragraph' ? first.children[0] : undefined;
    const lists = item.children.filter((node) => node.type === 'list');
    const children = lists.flatMap((list) => this.readList(list));
    for (const list of lists.slice(0, -1)) {
      this.fault(
        list,
        'mdBook drops this nested list for the one after it; use one kind of bullet and no comment between',
      );
    }
    if (link && isLink(link)) return [{ ...this.entryOf(link), children }];
    this.fault(
      item,
      'a list item must begin with a link, as in `- [Title](file.md)`; write a space in a path as %20',
    );
    return children;
  }

  private entryOf(link: AnyLink): OutlineEntry {
    this.used.add(link);
    const file = this.targetOf(link)
      .replaceAll('%20', ' ')
      .replace(/^(\.\/)+/, '');
    return { title: titleOf(link), file: file || undefined, line: link.position?.start.line, children: [] };
  }

  private targetOf(link: AnyLink): string {
    return link.type === 'link' ? link.url : (this.definitions.get(link.identifier) ?? '');
  }

  private fault(node: Nodes, message: string): void {
    this.faults.push({ line: node.position?.start.line ?? 1, message });
  }
}

function descendants(node: Nodes): Nodes[] {
  return 'children' in node ? node.children.flatMap((child) => [child, ...descendants(child)]) : [];
}

function isLink(node: Nodes): node is AnyLink {
  return node.type === 'link' || node.type === 'linkReference';
}

function isPartTitle(node: Nodes | undefined): boolean {
  return node?.type === 'heading' && node.depth === 1;
}

function titleOf(node: Nodes): string {
  return toString(node, { includeHtml: false }).replaceAll('\n', ' ');
}
