// What the records of earlier runs say of the tools and the examples of this one.
import { fallsShort, gradeOf } from '../judge/grade.js';
import type { Results } from '../schema.js';
import { KEY_LENGTH, keysOf, MARKS, type RunRecord } from './record.js';
import type { HistoryEntry, Trend } from './schema.js';

/** How far back an example's flips are counted. */
const RECENT_RUNS = 30;

/** The results with the history of these records, and a trend for each example that fails or lately did. */
export function withHistory(results: Results, records: readonly RunRecord[]): Results {
  const keys = keysOf(results.examples);
  const trends = results.tools.map(({ name }) => ({ tool: name, all: keys.map(emptyTrend) }));
  const indexOf = new Map(keys.map((key, index) => [key, index]));
  let layout = { examples: '', indexes: [] as (number | undefined)[] };

  for (const [run, { examples, tools }] of records.entries()) {
    // Most runs have the examples of the run before.
    if (examples !== layout.examples)
      layout = { examples, indexes: splitKeys(examples).map((key) => indexOf.get(key)) };
    for (const { tool, all } of trends) {
      const grades = tools.find(({ name }) => name === tool)?.grades ?? '';
      for (let at = 0; at < grades.length; at++) {
        const index = layout.indexes[at];
        const trend = index === undefined ? undefined : all[index];
        if (trend) advance(trend, grades.charAt(at), run);
      }
    }
  }
  const examples = results.examples.map((example, index) => {
    const byTool = { ...example.results };
    for (const { tool, all } of trends) {
      const result = byTool[tool];
      if (result) byTool[tool] = { ...result, trend: finish(all[index], fallsShort(gradeOf(result))) };
    }
    return { ...example, results: byTool };
  });
  return { ...results, examples, history: entriesOf(records, results) };
}

function emptyTrend(): Trend {
  return { failsSince: undefined, passedBefore: undefined, recent: [] };
}

function splitKeys(keys: string): string[] {
  return Array.from({ length: keys.length / KEY_LENGTH }, (_, at) =>
    keys.slice(at * KEY_LENGTH, (at + 1) * KEY_LENGTH),
  );
}

/** A run that did not judge the example says nothing about it. */
function advance(trend: Trend, mark: string, run: number): void {
  if (mark === MARKS.passed) {
    trend.failsSince = undefined;
    trend.passedBefore = true;
    trend.recent.push(true);
  } else if (mark === MARKS.failed || mark === MARKS.known) {
    trend.failsSince ??= run;
    trend.recent.push(false);
  }
}

/** A run that is not recorded may pass what the last record fails. */
function finish(trend: Trend | undefined, failsNow: boolean): Trend | undefined {
  const recent = trend?.recent.slice(-RECENT_RUNS) ?? [];
  if (!recent.includes(false)) return undefined;
  return failsNow && trend?.failsSince !== undefined ? { ...trend, recent } : { recent };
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
    tools: tools.flatMap(({ name, version, books }) => {
      const own = books.filter((book) => wanted.has(book.name));
      const known = new Set([...(seen.get(name) ?? []), ...own.map((book) => book.name)]);
      seen.set(name, known);
      const sum = (field: 'passed' | 'counted'): number =>
        own.reduce((total, book) => total + book[field], 0);
      return own.length === known.size && sum('counted') > 0
        ? { name, version, passed: sum('passed'), counted: sum('counted') }
        : [];
    }),
  }));
}
