import * as z from 'zod';

/** Why a failure is put down to its gap. */
export const EVIDENCE = [
  'props',
  'reference',
  'named',
  'reduced',
  'line',
  'gate',
  'contrast',
  'cause',
] as const;
export type Evidence = (typeof EVIDENCE)[number];

export const gapSchema = z.object({
  name: z.string().describe('A feature, a gate as `feature(NAME)`, a construct, or else the cause.'),
  features: z
    .array(z.string())
    .optional()
    .describe('If several features explain the same failures: all of them.'),
  examples: z.array(z.string()).describe('Their ids.'),
  smallest: z.string().optional().describe('The id of the example with the least code, after any reduction.'),
  reproducer: z
    .string()
    .optional()
    .describe('With `--reduce`: the `reduced` source of the smallest example.'),
  issue: z.string().optional().describe('Where props say that it is tracked.'),
  evidence: z
    .array(z.object({ kind: z.enum(EVIDENCE), examples: z.number().int() }))
    .default([])
    .describe('How many of the examples each kind of evidence puts here.'),
  bookFault: z
    .boolean()
    .optional()
    .describe('These examples are broken, or fail under both rustc and another tool.'),
});

export type Gap = z.infer<typeof gapSchema>;
