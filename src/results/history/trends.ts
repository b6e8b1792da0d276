// Computes the tools' rates over time, and each example's trend, from the history records.
import { gradeOf, isHandled } from '../judge/grade.js';
import { sumRates } from '../rates.js';
import type { Results } from '../schema.js';
import { KEY_LENGTH, keysOf, MARKS, type RunRecord } from './record.js';
import type { HistoryEntry, Trend } from './schema.js';

/** The number of runs in a trend. At most 30, since the outcomes are the bits of a small integer. */
const RECENT_RUNS = 30;

/** The history of one example under one tool, accumulated record by record. */
interface Past {
  /** One bit for each recent run that judged the example, set for a failure. The lowest bit is the latest run. */
  failures: number;
  judged: number;
  failsSince: number | undefined;
  hasPassed: boolean;
}

/** Adds the history, and a trend for each example that fails or recently failed. */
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

/**
 * The index in `keys` of each example of a record. The order rarely changes, so the next key is tried before the map.
 */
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

/** Adds one run's mark to an example's past. Runs that ignored the example are skipped. */
function advance(past: Past, mark: string, run: number): void {
  const passed = mark === MARKS.passed;
  if (!passed && mark !== MARKS.failed && mark !== MARKS.known) return;
  past.failures = ((past.failures << 1) | (passed ? 0 : 1)) & ((1 << RECENT_RUNS) - 1);
  past.judged++;
  past.failsSince = passed ? undefined : (past.failsSince ?? run);
  past.hasPassed ||= passed;
}

/** `failsNow` is separate because the current run may be unrecorded, and pass where the last record failed. */
function trendOf({ failures, judged, failsSince, hasPassed }: Past, failsNow: boolean): Trend | undefined {
  if (failures === 0) return undefined;
  const length = Math.min(judged, RECENT_RUNS);
  const recent = Array.from({ length }, (_, at) => ((failures >> (length - 1 - at)) & 1) === 0);
  return failsNow && failsSince !== undefined
    ? { failsSince, passedBefore: hasPassed || undefined, recent }
    : { recent };
}

/**
 * Each recorded run's rates, over the books of the current results. A run from before a book was added is rated
 * without that book. A later run that skipped a book gets no rate, as it would distort the trend.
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
