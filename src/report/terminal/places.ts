import { placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { plainLine } from '../wording/plain-text.js';

/** `file:line` of a line of the generated source, or of the example's fence. */
export function describePlace(
  results: Pick<Results, 'books'>,
  example: ExampleResult,
  sourceLine?: number,
): string {
  const { file, line } = placeInBook(results, example, sourceLine);
  return plainLine(`${file}:${line}`);
}

/** Joins the first `limit` items, and counts the rest. */
export function someOf(places: readonly string[], limit: number): string {
  const left = places.length - limit;
  return places.slice(0, limit).join(', ') + (left > 0 ? ` and ${left} more` : '');
}
