import * as z from 'zod';
import { STAGES } from '../../model/stage.js';

/** The kinds of change, in the order that reports show them. */
export const CHANGE_KINDS = [
  'newly-failing',
  'changed-stage',
  'newly-passing',
  'outdated-props',
  'newly-known',
  'newly-ignored',
  'added',
  'removed',
] as const;

const standingSchema = z.object({
  outcome: z.enum(['passed', 'known', 'failed', 'ignored']).describe('`known` is a known failure.'),
  stage: z.enum(STAGES).optional().describe('The stage that fails.'),
  message: z.string().optional().describe('Why it fails.'),
});

const changeSchema = z.object({
  kind: z.enum(CHANGE_KINDS),
  regression: z.boolean().describe('The example got worse, or is new and fails.'),
  tool: z.string(),
  id: z.string().describe('The id in the new results, or in the old if the example was removed.'),
  oldId: z.string().optional().describe('The id in the old results, if it differs.'),
  file: z.string().describe('The chapter, as seen from where bookrunner ran.'),
  line: z.number().int(),
  before: standingSchema.optional(),
  after: standingSchema.optional(),
});

export const changesSchema = z
  .object({
    baseline: z.string().describe('The file of the old results.'),
    entries: z.array(changeSchema).describe('By kind, then in outline order.'),
    unchanged: z.number().int().describe('How many results did not change.'),
    notes: z.array(z.string()).describe('What could not be compared, and why.'),
  })
  .describe('How these results differ from a baseline.');

export type Changes = z.infer<typeof changesSchema>;
export type Change = z.infer<typeof changeSchema>;
export type Standing = z.infer<typeof standingSchema>;
