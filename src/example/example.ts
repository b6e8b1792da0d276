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
  /** The titles from the book's first level down to its chapter. */
  chapters: string[];
  part?: string;
  /** The chapter, relative to the book's folder. */
  file: string;
  line: number;
  lastLine: number;
  /** The text after the opening fence. */
  info: string;
  tags: Tags;
  /** With hidden lines unhidden; not yet edited or wrapped. */
  code: CodeLine[];
  /** Of the code alone, so it is the same wherever the example moves, and in both forms of a book. */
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
