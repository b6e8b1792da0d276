import { join } from 'node:path';
import type { Book, CodeBlock, CodeLine } from '../book/book.js';
import type { Place } from '../model/problem.js';
import type { Tags } from './tags.js';

export interface Example extends Pick<
  CodeBlock,
  'heading' | 'comments' | 'doctest' | 'preprocessor' | 'page' | 'testFile' | 'targets'
> {
  id: string;
  book: Book;
  /** The chapter titles from the top level of the outline down to the example's chapter. */
  chapters: string[];
  part?: string;
  /** The chapter's file, relative to the book's folder. */
  file: string;
  line: number;
  lastLine: number;
  /** The text after the opening fence. */
  info: string;
  tags: Tags;
  /** The code with hidden lines revealed, before any `.diff` or wrapping. */
  code: CodeLine[];
  /** A hash of the code alone, so it survives moves and is the same in Markdown and in the rendered book. */
  fingerprint: string;
  /** Why the code is not what its author meant. Such an example fails without being run. */
  defect?: string;
  /** The chapter's next code block, in any language. */
  nextBlock?: CodeBlock;
}

/** Where the example's opening fence is. */
export function placeOf({ book, file, line }: Pick<Example, 'book' | 'file' | 'line'>): Place {
  return { file: join(book.folder, file), line };
}

export function textOf(lines: readonly CodeLine[]): string {
  return lines.map((line) => line.text).join('\n');
}
