// rustdoc lists only an example's code. This file finds the directives above it and the block after it.
import { errorAt, type Place, type Problem } from '../../model/problem.js';
import { type DocLine, docsIn } from '../../rust/docs.js';
import { once } from '../../support/collections.js';
import { linesOf, readTextFile } from '../../support/text-file.js';
import type { CodeBlock } from '../book.js';
import { strayComment } from '../comments.js';
import { unhide } from '../hidden-lines.js';
import { findBlocks, type MarkdownBlock, type MarkdownBlocks } from '../markdown/blocks.js';
import type { PlacedCode } from './places.js';

const DIRECTIVE = /<!--\s*bookrunner:/;
const FENCE = /```|~~~/;
const RUST_TAG =
  /^(|rust|ignore.*|no_run|should_panic|compile_fail|edition\d+|test_harness|standalone_crate)$/;

/** Locates the examples that rustdoc lists in the doc comments of the source files. */
export class Surroundings {
  private readonly texts = new Map<string, string>();
  private readonly docs = new Map<string, DocLine[][]>();
  private readonly parsed = new Map<DocLine[], MarkdownBlocks>();
  private readonly used = new Set<MarkdownBlock>();
  /** Examples that match no block of the written docs, because a macro or `cfg_attr` produced part of them. */
  private readonly unfound: PlacedCode[] = [];
  private readonly filesWithDirectives: string[];

  /** `files` are all the files that rustdoc read. */
  constructor(files: readonly string[]) {
    this.filesWithDirectives = files.filter((file) => DIRECTIVE.test(this.textOf(file)));
  }

  of(example: PlacedCode): Pick<CodeBlock, 'comments' | 'next'> {
    const found = this.find(example);
    if (!found) return { next: null };
    const { doc, block } = found;
    this.used.add(block);
    const at = (index: number): Place => ({ file: example.file, line: doc[index]?.line ?? example.line });
    const { blocks } = this.parse(doc);
    const next = blocks[blocks.indexOf(block) + 1];
    const isInDoubt = doc.slice(block.end, next?.end).some(({ doubt }) => doubt);
    return {
      comments: block.comments
        .filter(({ line }) => !doc[line]?.doubt)
        .map(({ text, line }) => ({ text, origin: at(line) })),
      next: next
        ? {
            info: next.info,
            line: at(next.start).line,
            lastLine: at(next.end - 1).line,
            lines: next.code.map((text, index) => ({ text, origin: at(next.codeStart + index) })),
            defect: isInDoubt
              ? 'its output block, or the docs just before it, come partly from a macro or `cfg_attr`'
              : undefined,
          }
        : null,
    };
  }

  /** Reports the directives that apply to no example. Call this after `of` has seen every example. */
  unusedDirectives(): Problem[] {
    return this.filesWithDirectives.flatMap((file) => {
      const docs = this.docsOf(file).filter((doc) => doc.some(({ text }) => DIRECTIVE.test(text)));
      const read = new Set(docs.flat().map(({ line }) => line));
      // If a macro generated some example, a directive in any string of the file may have been meant for it.
      const elsewhere = linesOf(this.unfound.length > 0 ? this.textOf(file) : '').flatMap((text, index) =>
        DIRECTIVE.test(text) && !read.has(index + 1) ? unapplied({ file, line: index + 1 }) : [],
      );
      return [...docs.flatMap((doc) => this.unusedIn(doc, file)), ...elsewhere];
    });
  }

  private unusedIn(doc: DocLine[], file: string): Problem[] {
    const { blocks, strayComments } = this.parse(doc);
    const at = (index: number): Place => ({ file, line: doc[index]?.line ?? 1 });
    const stray = strayComments.map((index) => {
      const below = doc.slice(index).find(({ text }) => text.trim() !== '' && !text.includes('<!--'));
      return below?.doubt ? unapplied(at(index)) : strayComment(at(index));
    });
    const aboveBlocks = blocks.flatMap((block) =>
      block.comments.flatMap(({ line }) => {
        if (this.used.has(block)) return doc[line]?.doubt ? unapplied(at(line)) : [];
        if (!block.info.split(/\s*,\s*|\s+/).some((tag) => RUST_TAG.test(tag))) return strayComment(at(line));
        // If no unlocated example can be this block, a `cfg` has removed its item, and there is nothing to report.
        const isInDoubt = doc.slice(block.start, block.end).some(({ doubt }) => doubt);
        const mayBeListed = this.unfound.some(
          (each) => isInDoubt || each.file === file || holds(block, each),
        );
        return mayBeListed ? unapplied(at(line)) : [];
      }),
    );
    return [...stray, ...aboveBlocks];
  }

  private find(example: PlacedCode): { doc: DocLine[]; block: MarkdownBlock } | undefined {
    const docs = this.docsOf(example.file);
    // Only the start is compared: rustdoc's line may lie past the end if one source line holds several doc lines.
    const doc = docs.findLast(([first]) => (first?.line ?? 0) <= example.line) ?? [];
    // Fast path: with no directive and no later block, there is nothing to find.
    const isLast = doc.findLast(({ text }) => FENCE.test(text))?.line === example.lastLine;
    if (isLast && example.line < example.lastLine && this.filesWithDirectives.length === 0) return undefined;
    // A block is reused only if no other matches, as when a macro gives the same docs to several items.
    const rank = (block: MarkdownBlock): number => {
      const distance = Math.abs((doc[block.start]?.line ?? 0) - example.line);
      return this.used.has(block) && (distance > 0 || example.line === example.lastLine)
        ? distance + 2 ** 31
        : distance;
    };
    const [block] = this.parse(doc)
      .blocks.filter((each) => holds(each, example))
      .sort((a, b) => rank(a) - rank(b));
    if (!block || this.used.has(block)) this.unfound.push(example);
    return block && { doc, block };
  }

  private textOf(file: string): string {
    return once(this.texts, file, () => {
      const content = readTextFile(file);
      return content.error === undefined ? content.text : '';
    });
  }

  private docsOf(file: string): DocLine[][] {
    return once(this.docs, file, () =>
      file.endsWith('.rs')
        ? docsIn(this.textOf(file)).map(withOneOpeningFence)
        : [linesOf(this.textOf(file)).map((text, index) => ({ text, line: index + 1 }))],
    );
  }

  private parse(doc: DocLine[]): MarkdownBlocks {
    return once(this.parsed, doc, () => findBlocks(doc.map(({ text }) => text).join('\n')));
  }
}

/** Keeps the first of consecutive `cfg_attr` fences. They are alternatives that differ only in their tags. */
function withOneOpeningFence(doc: DocLine[]): DocLine[] {
  const isAlternative = (line?: DocLine): boolean => line?.doubt === 'conditional' && FENCE.test(line.text);
  return doc.filter((line, index) => !isAlternative(line) || !isAlternative(doc[index - 1]));
}

function holds({ code }: MarkdownBlock, { lines }: PlacedCode): boolean {
  const spell = (texts: string[]): string =>
    texts
      .map((text) => text.trim())
      .join('\n')
      .trim();
  return spell(code.map((text) => unhide({ text }).text)) === spell(lines.map(({ text }) => text));
}

function unapplied(place: Place): Problem {
  const message =
    'this directive cannot be applied, because a macro or `cfg_attr` produces part of it or of its example; write both as plain doc comments, or move the directive to a props file';
  return errorAt(place, 'bad-directive', message);
}
