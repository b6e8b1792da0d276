// One run in a history folder. Users store these files, so the format and the keys must never change.
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { kindOf } from '../../example/page-and-kind.js';
import { parseTags } from '../../example/tags.js';
import { groupBy } from '../../support/collections.js';
import { type Grade, gradeOf } from '../judge/grade.js';
import { countRates, ratedOf } from '../rates.js';
import { ratesSchema } from '../rates-schema.js';
import type { ExampleResult, Results } from '../schema.js';

export const RECORD_VERSION = 1;
export const KEY_LENGTH = 6;

export const MARKS: Record<Grade, string> = {
  passed: 'p',
  improved: 'p',
  unearned: 'k',
  known: 'k',
  failed: 'f',
  'ignored-by-props': 'x',
  ignored: '-',
};

const count = z.number().int().nonnegative();

export const recordSchema = z
  .object({
    historyVersion: z.literal(RECORD_VERSION),
    time: z.iso.datetime(),
    label: z.string(),
    /** The examples' keys, concatenated. */
    examples: z.string(),
    tools: z.array(
      z.object({
        name: z.string(),
        version: z.string(),
        unrated: z.boolean().optional(),
        books: z.array(
          z
            .object({ name: z.string(), passed: count, counted: count, rates: ratesSchema.optional() })
            .refine(({ passed, counted }) => passed <= counted, 'more passed than counted'),
        ),
        /** One character of `MARKS` for each example. */
        grades: z.string().regex(/^[pkfx-]*$/),
      }),
    ),
  })
  .refine(
    ({ examples, tools }) => tools.every(({ grades }) => grades.length * KEY_LENGTH === examples.length),
    {
      path: ['tools'],
      error: 'the grades do not match the examples',
    },
  );

export type RunRecord = z.infer<typeof recordSchema>;

/** The label defaults to the time. */
export function recordOf({ examples, tools }: Results, now: Date, label?: string): RunRecord {
  const time = now.toISOString();
  const books = [...groupBy(examples, ({ book }) => book)];
  return {
    historyVersion: RECORD_VERSION,
    time,
    label: label || time.slice(0, 16).replace('T', ' '),
    examples: keysOf(examples).join(''),
    tools: tools.map(({ name: tool, version, unrated }) => ({
      name: tool,
      version,
      unrated,
      books: books.map(([name, own]) => {
        const rates = countRates(
          own.flatMap((example) => {
            const result = example.results[tool];
            return result && !result.despiteIgnore ? ratedOf(example, result) : [];
          }),
        );
        const { valid, invalid } = rates;
        return { name, passed: valid.handled + invalid.handled, counted: valid.total + invalid.total, rates };
      }),
      grades: examples.map((example) => MARKS[gradeUnder(tool, example)]).join(''),
    })),
  };
}

/** An example that only `--include-ignored` ran counts as ignored, so that flag does not move the history's rates. */
function gradeUnder(tool: string, { results: { [tool]: result } }: ExampleResult): Grade {
  return result && !result.despiteIgnore ? gradeOf(result) : 'ignored';
}

/** Keys that stay the same when an example moves within its book. Identical examples are told apart by their order. */
export function keysOf(examples: readonly ExampleResult[]): string[] {
  const twins = new Map<string, number>();
  return examples.map(({ id, book, fingerprint = id, tags = '', edition }) => {
    const parsed = parseTags(tags);
    const identity = [book, fingerprint, parsed ? kindOf(parsed, edition) : ''].join('\n');
    const earlier = twins.get(identity) ?? 0;
    twins.set(identity, earlier + 1);
    return createHash('sha256').update(`${identity}\n${earlier}`).digest('base64url').slice(0, KEY_LENGTH);
  });
}
