// rustdoc lists only an example's code. The directives above it, and the block after it, are read from its docs.
import type { Place } from '../../model/problem.js';
import { once } from '../../support/collections.js';
import { linesOf, readTextFile } from '../../support/text-file.js';
import type { CodeBlock } from '../book.js';
import { COMMENT_MARK } from '../comments.js';
import { findBlocks, type MarkdownBlock } from '../markdown/blocks.js';

const LINE_MARKER = /^\s*\/\/[/!]/;

/** Looks up examples by their opening fence, in `///` and `//!` comments and in included Markdown. */
export class Surroundings {
  private readonly files = new Map<string, string[]>();
  private readonly parsed = new Map<string, MarkdownBlock[]>();

  of({ file, line, lastLine }: Place & { lastLine: number }): Pick<CodeBlock, 'comments' | 'next'> {
    const lines = once(this.files, file, () => {
      const content = readTextFile(file);
      return content.error === undefined ? linesOf(content.text) : [];
    });
    const isRust = file.endsWith('.rs');
    const isDoc = (index: number): boolean =>
      index in lines && (!isRust || LINE_MARKER.test(lines[index] ?? ''));
    let [first, end] = [line - 1, line - 1];
    while (isDoc(first - 1)) first--;
    while (isDoc(end)) end++;
    const own = lines.slice(first, end);
    // Most docs have one block and no directive, and need no parser.
    const isPlain = (text: string, index: number): boolean =>
      !text.includes(COMMENT_MARK) && (first + index < lastLine || !/```|~~~/.test(text));
    if (own.every(isPlain)) return { next: null };

    const blocks = once(
      this.parsed,
      `${file}:${first}`,
      () => findBlocks((isRust ? docText(own) : own).join('\n')).blocks,
    );
    const at = (index: number): Place => ({ file, line: first + index + 1 });
    const position = blocks.findIndex(({ start }) => at(start).line === line);
    const [block, next] = position < 0 ? [] : blocks.slice(position);
    return {
      comments: block?.comments.map(({ text, line }) => ({ text, origin: at(line) })),
      next: next
        ? {
            info: next.info,
            line: at(next.start).line,
            lastLine: at(next.end - 1).line,
            lines: next.code.map((text, index) => ({ text, origin: at(next.codeStart + index) })),
          }
        : null,
    };
  }
}

/** Without the markers, and the indentation that all lines share. */
function docText(lines: string[]): string[] {
  const texts = lines.map((line) => line.replace(LINE_MARKER, ''));
  const indent = texts.reduce(
    (least, text) => (text.trim() ? Math.min(least, text.search(/\S/)) : least),
    Infinity,
  );
  return texts.map((text) => text.slice(indent));
}
