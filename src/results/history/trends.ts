// What the records of earlier runs say of the tools and the examples of this one.
import { gradeOf, isHandled } from '../judge/grade.js';
import { sumRates } from '../rates.js';
import type { Results } from '../schema.js';
import { KEY_LENGTH, keysOf, MARKS, type RunRecord } from './record.js';
import type { HistoryEntry, Trend } from './schema.js';

/** How far back an example's flips are counted. Its outcomes must fit the bits of a small integer. */
const RECENT_RUNS = 30;

/** One example under one tool, as far as the records have been read. */
interface Past {
  /** A bit for each recent run that judged it, the latest lowest. It is set for a failure. */
  failures: number;
  judged: number;
  failsSince: number | undefined;
  hasPassed: boolean;
}

/** The results with the history of these records, and a trend for each example that fails or lately did. */
export function withHistory(results: Results, records: readonly RunRecord[]): Results {
  const keys = keysOf(results.examples);
  const indexOf = new Map(keys.map((key, index) => [key, index]));
  const byTool = results.tools.map(({ name }) => ({
    tool: name,
    pasts: keys.map((): Past => ({ failures: 0, judged: 0, failsSince: undefined, hasPassed: false })),
  }));

  for (const [run, record] of records.entries()) {
    const indexes = findExamples(record, keys, indexOf);
    for (const { tool, pasts } of byTool) {
      const grades = record.tools.find(({ name }) => name === tool)?.grades ?? '';
      for (let at = 0; at < grades.length; at++) {
        const past = pasts[indexes[at] ?? keys.length];
        if (past) advance(past, grades.charAt(at), run);
      }
    }
  }
  const examples = results.examples.map((example, index) => {
    const own = { ...example.results };
    for (const { tool, pasts } of byTool) {
      const [result, past] = [own[tool], pasts[index]];
      if (result && past)
        own[tool] = {
          ...result,
          trend: trendOf(past, !isHandled(gradeOf(result)) && result.outcome !== 'ignored'),
        };
    }
    return { ...example, results: own };
  });
  return { ...results, examples, history: entriesOf(records, results) };
}

/** Where each example of a record is among `keys`. Most still follow the one before, which is quicker to see. */
function findExamples(
  { examples }: RunRecord,
  keys: readonly string[],
  indexOf: ReadonlyMap<string, number>,
): (number | undefined)[] {
  const indexes: (number | undefined)[] = [];
  for (let at = 0, next = 0; at < examples.length; at += KEY_LENGTH) {
    const key = examples.slice(at, at + KEY_LENGTH);
    const index = key === keys[next] ? next : indexOf.get(key);
    if (index !== undefined) next = index + 1;
    indexes.push(index);
  }
  return indexes;
}

/** A run that did not judge the example says nothing about it. */
function advance(past: Past, mark: string, run: number): void {
  const passed = mark === MARKS.passed;
  if (!passed && mark !== MARKS.failed && mark !== MARKS.known) return;
  past.failures = ((past.failures << 1) | (passed ? 0 : 1)) & ((1 << RECENT_RUNS) - 1);
  past.judged++;
  past.failsSince = passed ? undefined : (past.failsSince ?? run);
  past.hasPassed ||= passed;
}

/** A run that is not recorded may pass what the last record fails. */
function trendOf({ failures, judged, failsSince, hasPassed }: Past, failsNow: boolean): Trend | undefined {
  if (failures === 0) return undefined;
  const length = Math.min(judged, RECENT_RUNS);
  const recent = Array.from({ length }, (_, at) => ((failures >> (length - 1 - at)) & 1) === 0);
  return failsNow && failsSince !== undefined
    ? { failsSince, passedBefore: hasPassed || undefined, recent }
    : { recent };
}

/**
 * Every rate is over the books of these results. A run from before a book was added has a rate without it.
 * One that only left it out has none, or the curve would bend.
 */
function entriesOf(records: readonly RunRecord[], { books }: Results): HistoryEntry[] {
  const wanted = new Set(books.map(({ name }) => name));
  const seen = new Map<string, Set<string>>();
  return records.map(({ label, time, tools }) => ({
    label,
    time,
    tools: tools.flatMap(({ name, version, unrated, books }) => {
      const own = books.filter((book) => wanted.has(book.name));
      const known = new Set([...(seen.get(name) ?? []), ...own.map((book) => book.name)]);
      seen.set(name, known);
      const sum = (field: 'passed' | 'counted'): number =>
        own.reduce((total, book) => total + book[field], 0);
      const rates = own.flatMap((book) => book.rates ?? []);
      return own.length === known.size && sum('counted') > 0 && !unrated
        ? {
            name,
            version,
            passed: sum('passed'),
            counted: sum('counted'),
            rates: rates.length === own.length ? sumRates(rates) : undefined,
          }
        : [];
    }),
  }));
}
