// Maps a line of a generated source back to the book.
import type { ExampleResult, Results } from './schema.js';

interface Place {
  file: string;
  line: number;
}

/** Where a line of the generated source was written, relative to the book. Undefined if bookrunner added it. */
export function originOf({ origins }: ExampleResult, sourceLine: number): Place | undefined {
  const run = origins.find(({ at, count }) => at <= sourceLine && sourceLine < at + count);
  return run && { file: run.file, line: run.line + sourceLine - run.at };
}

/**
 * Where a line of the generated source was written, as a path from where bookrunner ran.
 * For no line, or one that bookrunner added, it is the example's fence.
 */
export function placeInBook(
  { books }: Pick<Results, 'books'>,
  example: ExampleResult,
  sourceLine = 0,
): Place {
  const { file, line } = originOf(example, sourceLine) ?? example;
  const folder = books.find((book) => book.name === example.book)?.folder ?? '.';
  return { file: joinPath(folder, file), line };
}

/** As `posix.join`, which the report's page cannot import. */
function joinPath(folder: string, file: string): string {
  const parts: string[] = [];
  for (const part of `${folder}/${file}`.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return (folder.startsWith('/') ? '/' : '') + parts.join('/');
}
