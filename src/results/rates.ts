// The two rates of a tool: valid code handled, and invalid code rejected.
import { parseTags } from '../example/tags.js';
import { type Grade, gradeOf, isHandled } from './judge/grade.js';
import type { Rate, Rates } from './rates-schema.js';
import type { ExampleResult, Results, ToolResult } from './schema.js';

export interface Rated {
  grade: Grade;
  invalid?: true;
}

export function ratedOf({ tags = '' }: ExampleResult, result: ToolResult): Rated {
  const isInvalid = result.goal
    ? result.goal.validity === 'invalid'
    : tags.includes('compile_fail') && parseTags(tags)?.compileFail;
  return { grade: gradeOf(result), invalid: isInvalid || undefined };
}

/** Every rate that bookrunner shows comes from here. */
export function countRates(results: Iterable<Rated>): Rates {
  const rates = { valid: { handled: 0, total: 0 }, invalid: { handled: 0, total: 0 } };
  for (const { grade, invalid } of results) {
    if (grade === 'ignored') continue;
    const rate = invalid ? rates.invalid : rates.valid;
    rate.total++;
    if (isHandled(grade)) rate.handled++;
  }
  return rates;
}

/** A tool's rates over these examples. Undefined for an unrated tool. */
export function ratesOf(
  { name, unrated }: Results['tools'][number],
  examples: readonly ExampleResult[],
): Rates | undefined {
  if (unrated) return undefined;
  return countRates(
    examples.flatMap((example) => (example.results[name] ? ratedOf(example, example.results[name]) : [])),
  );
}

export function shareOf({ handled, total }: Rate): number | undefined {
  return total === 0 ? undefined : handled / total;
}

export function sumRates(all: readonly Rates[]): Rates {
  const sum = (kind: keyof Rates): Rate => ({
    handled: all.reduce((count, rates) => count + rates[kind].handled, 0),
    total: all.reduce((count, rates) => count + rates[kind].total, 0),
  });
  return { valid: sum('valid'), invalid: sum('invalid') };
}
