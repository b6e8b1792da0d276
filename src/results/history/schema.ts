// The fields that `--history` adds to results.json.
import * as z from 'zod';
import { ratesSchema } from '../rates-schema.js';

const count = z.number().int().nonnegative();

export const historyEntrySchema = z.object({
  label: z.string(),
  time: z.string().optional().describe('When the run was recorded, in ISO 8601.'),
  tools: z
    .array(
      z.object({
        name: z.string(),
        version: z.string(),
        passed: count,
        counted: count,
        rates: ratesSchema.optional().describe('Absent in a record of a release that had one rate.'),
      }),
    )
    .default([])
    .describe("Each tool's pass rate over this run's books. None for a run that left one of them out."),
});

export const trendSchema = z
  .object({
    failsSince: count.optional().describe('The entry of `history` since which it has not passed.'),
    passedBefore: z.boolean().optional().describe('It passed in some run before that.'),
    recent: z
      .array(z.boolean())
      .describe('Whether it passed, for the latest runs that judged it, the oldest first.'),
  })
  .describe('With `--history`, for an example that fails or lately did.');

export type HistoryEntry = z.infer<typeof historyEntrySchema>;
export type Trend = z.infer<typeof trendSchema>;
