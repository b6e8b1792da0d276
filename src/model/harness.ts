import * as z from 'zod';
import { sourceLine } from './stage.js';

const valueSchema = z
  .object({
    name: z.string().optional().describe('The variable or field that the value was assigned to.'),
    type: z.string(),
    value: z.string(),
    line: sourceLine,
  })
  .describe('One choice of an execution.');

export const checkSchema = z
  .object({
    name: z.string().optional(),
    class: z.string().describe("Kani's check class: `assertion` is a panic, `cover` a cover."),
    status: z.enum([
      'SUCCESS',
      'FAILURE',
      'UNREACHABLE',
      'UNDETERMINED',
      'ERROR',
      'SATISFIED',
      'UNSATISFIABLE',
    ]),
    description: z.string(),
    line: sourceLine,
    values: z.array(valueSchema).optional().describe('The values of an execution that fails this check.'),
    replay: z.string().optional().describe('What `--replay` takes to run that execution.'),
  })
  .describe('One property of a harness.');

const conditionSchema = z
  .object({
    name: z.enum(['should_panic', 'fail_uncoverable']),
    status: z.enum(['SUCCESS', 'FAILURE', 'UNDETERMINED']),
    reason: z.string(),
  })
  .describe('A property of all the checks of a harness together.');

export const VERDICTS = ['proved', 'tested', 'vacuous', 'failed', 'unsupported'] as const;

export const harnessResultSchema = z.object({
  name: z.string(),
  verdict: z.enum(VERDICTS),
  line: sourceLine,
  detail: z.string().optional().describe('One line on what the verdict rests on.'),
  executions: z
    .number()
    .int()
    .optional()
    .describe('How many executions ran. Absent under Kani, which runs none.'),
  replay: z.string().optional().describe('The choices that `--replay` takes to run the failing execution.'),
  checks: z.array(checkSchema).optional().describe('The checks that failed, and every cover.'),
  conditions: z.array(conditionSchema).optional().describe('The global conditions that are enabled.'),
  unsupported: z.array(z.string()).optional().describe('What the harness needs that the tool does not have.'),
  unchecked: z.array(z.string()).optional().describe('What Kani would check and the tool did not.'),
  warnings: z.array(z.string()).optional(),
});

export type Value = z.infer<typeof valueSchema>;
export type Check = z.infer<typeof checkSchema>;
export type Condition = z.infer<typeof conditionSchema>;
export type HarnessResult = z.infer<typeof harnessResultSchema>;
