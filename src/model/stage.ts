import * as z from 'zod';

export const STAGES = ['check', 'codegen', 'verify'] as const;
export type Stage = (typeof STAGES)[number];

export function stagesThrough(last: Stage): Stage[] {
  return STAGES.slice(0, STAGES.indexOf(last) + 1);
}

export function isAfter(stage: Stage, other: Stage): boolean {
  return STAGES.indexOf(stage) > STAGES.indexOf(other);
}

export const sourceLine = z.number().int().optional().describe("A line of the example's generated source.");

export const causeSchema = z
  .object({
    kind: z.enum([
      'compile-error',
      'link-error',
      'panic',
      'assertion',
      'overflow',
      'unwinding',
      'unsupported',
      'memory-error',
      'stack-overflow',
      'exit-code',
      'signal',
      'timeout',
      'out-of-memory',
      'output-limit',
      'crash',
      'unexpected-success',
      'missing-error-code',
      'broken-example',
      'wrong-output',
    ]),
    key: z
      .string()
      .optional()
      .describe('What failures of this kind are grouped by: an error code, a construct, a crash site.'),
    message: z.string().describe('One line.'),
    line: sourceLine,
    hint: z.string().optional().describe('What to try.'),
    diff: z
      .string()
      .optional()
      .describe('For a wrong output: `-` is a line of the book, `+` one that was printed.'),
  })
  .describe('Why a stage did not succeed, or why an example failed.');

export const diagnosticSchema = z.object({
  level: z.enum(['error', 'warning']),
  code: z.string().optional(),
  message: z.string(),
  line: sourceLine,
  column: z.number().int().optional(),
});

export const stageRunSchema = z.object({
  stage: z.enum(STAGES),
  status: z.enum(['success', 'failure', 'unsupported', 'timeout', 'crash']),
  seconds: z.number().optional().describe('Absent for a check that ran in the same process as codegen.'),
  output: z.string().optional().describe('stdout and stderr; of a long output, the head and the tail.'),
  diagnostics: z.array(diagnosticSchema).optional(),
  cause: causeSchema.optional(),
  implied: z
    .boolean()
    .optional()
    .describe('The tool has a `scope` and no such stage: its success follows from a later stage.'),
  aborted: z.boolean().optional().describe('The panic ended the program by a signal.'),
  panicked: z.boolean().optional().describe('The stage failed by a panic, and by nothing else.'),
});

export type Cause = z.infer<typeof causeSchema>;
export type Diagnostic = z.infer<typeof diagnosticSchema>;
/** What happened in one stage, whether or not it was wanted. */
export type StageRun = z.infer<typeof stageRunSchema>;
export type Status = StageRun['status'];
