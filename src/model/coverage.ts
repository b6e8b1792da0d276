import * as z from 'zod';

export const positionSchema = z
  .tuple([z.number().int().min(1), z.number().int().min(1)])
  .describe('A line and a column, both from 1. A column counts UTF-8 bytes.');

const regionSchema = z.object({
  start: positionSchema,
  end: positionSchema.describe('The first position after the region.'),
  count: z.number().min(0).describe('0 if it was not reached.'),
});

const functionSchema = z
  .object({ name: z.string(), regions: z.array(regionSchema) })
  .describe('A function, method or closure.');

const recordingSchema = z.object({
  harness: z.string().optional().describe('Absent for an example that ran as a program.'),
  functions: z.array(functionSchema),
});

const ratioSchema = z.object({ covered: z.number().int(), total: z.number().int() });
const totalsSchema = z.object({ functions: ratioSchema, lines: ratioSchema, regions: ratioSchema });

export const coverageSchema = z
  .object({
    recordings: z
      .array(recordingSchema)
      .describe('One for the program, or one for each harness. Empty if nothing could be recorded.'),
    totals: totalsSchema.describe('The totals of all recordings together.'),
    note: z.string().optional().describe('Why a recording is missing, or may be inexact.'),
  })
  .describe("Which regions of the example's generated source were reached.");

export type Position = z.infer<typeof positionSchema>;
export type Region = z.infer<typeof regionSchema>;
export type FunctionCoverage = z.infer<typeof functionSchema>;
export type Recording = z.infer<typeof recordingSchema>;
export type Ratio = z.infer<typeof ratioSchema>;
export type CoverageTotals = z.infer<typeof totalsSchema>;
export type Coverage = z.infer<typeof coverageSchema>;
