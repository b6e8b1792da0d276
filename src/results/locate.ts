import { posix } from 'node:path';
import type { ExampleResult, Results } from './schema.js';

/**
 * Where a line of the generated source was written, as a path from where bookrunner ran.
 * For no line, or one that bookrunner added, it is the example's fence.
 */
export function placeInBook(
  { books }: Pick<Results, 'books'>,
  example: ExampleResult,
  sourceLine = 0,
): { file: string; line: number } {
  const run = example.origins.find(({ at, count }) => at <= sourceLine && sourceLine < at + count);
  const folder = books.find((book) => book.name === example.book)?.folder ?? '.';
  const line = run ? run.line + sourceLine - run.at : example.line;
  return { file: posix.join(folder, run?.file ?? example.file), line };
}
