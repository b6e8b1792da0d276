import { z } from 'zod';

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
    line: z.number().int().optional().describe("A line of the example's generated source."),
  })
  .describe('One property of a harness.');

export const harnessResultSchema = z.object({
  name: z.string(),
  verdict: z.enum(['proved', 'tested', 'vacuous', 'failed', 'unsupported']),
  replay: z.string().optional().describe('The choices that `--replay` takes to run the failing execution.'),
  checks: z.array(checkSchema).optional().describe('The checks that failed, and every cover.'),
});

export type Check = z.infer<typeof checkSchema>;
export type HarnessResult = z.infer<typeof harnessResultSchema>;
