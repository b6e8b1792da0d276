// The format of results.json. Fields are only ever added, and are optional or have a default, so that every stored
// file still opens.
import * as z from 'zod';
import { coverageSchema } from '../model/coverage.js';
import { harnessResultSchema } from '../model/harness.js';
import { problemSchema } from '../model/problem.js';
import { goalSchema, SCOPES } from '../model/scope.js';
import { causeSchema, diagnosticSchema, stageRunSchema, STAGES } from '../model/stage.js';
import { changesSchema } from './compare/changes-schema.js';
import { historyEntrySchema, trendSchema } from './history/schema.js';
import { gapSchema } from './rankings/gaps/schema.js';
import { ratesSchema } from './rates-schema.js';

export const FORMAT_VERSION = 1;

const stageResultSchema = stageRunSchema.extend({
  expected: z.enum(['success', 'failure']),
  command: z.string().optional().describe('A shell command that reproduces the stage alone.'),
});

const toolResultSchema = z.object({
  outcome: z.enum(['passed', 'failed', 'ignored']),
  stages: z.array(stageResultSchema).describe('Those that ran, in order. Only the last can be unexpected.'),
  harnesses: z.array(harnessResultSchema).optional(),
  replay: z
    .string()
    .optional()
    .describe('Only this execution or polling order ran, by `--replay` or `SCHEDULE`.'),
  despiteIgnore: z.boolean().optional().describe('The book ignores it, and `--include-ignored` ran it.'),
  outputUnchecked: z
    .boolean()
    .optional()
    .describe('It has an `output` directive, but the tool did not run its program.'),
  coverage: coverageSchema.optional().describe('With `--coverage`, where verify ran.'),
  cause: causeSchema.optional().describe('Why it failed, or how a known failure fails.'),
  known: z
    .boolean()
    .optional()
    .describe('Props, not the book, expect this failure or ignore this example. It is not coverage.'),
  reason: z
    .string()
    .optional()
    .describe('The reason that its props give, or why the tool could not judge it.'),
  goal: goalSchema.optional(),
  rustcErrors: z
    .array(diagnosticSchema)
    .optional()
    .describe('Why rustc rejects the example, under another tool.'),
  unearned: z
    .string()
    .optional()
    .describe('Why this rejection of invalid code earns no credit in a rate or for a feature.'),
  needsScope: z
    .boolean()
    .optional()
    .describe('The tool has no real command for the stage that decides the example.'),
  gap: z.string().optional().describe('The name that its props give to its gap.'),
  issue: z.string().optional().describe('Where its props say that its gap is tracked.'),
  reduced: z
    .string()
    .optional()
    .describe('With `--reduce`: the smallest source found that fails in the same way.'),
  reducedOutput: z.string().optional().describe('What the tool prints for `reduced`.'),
  reducedGates: z.array(z.string()).optional().describe("The example's feature gates that `reduced` needs."),
  trend: trendSchema.optional(),
});

const exampleResultSchema = z.object({
  id: z.string(),
  book: z.string(),
  file: z.string().describe("The chapter, relative to the book's source folder."),
  line: z.number().int(),
  chapters: z.array(z.string()).default([]).describe("The outline's titles down to its chapter."),
  part: z.string().optional(),
  heading: z.string().optional().describe('The nearest heading above it.'),
  url: z.string().optional().describe('Its place in the published book.'),
  tags: z.string().optional().describe('The text after the opening fence.'),
  edition: z.string().optional(),
  preprocessor: z.string().optional().describe('The preprocessor that made or changed the block.'),
  fingerprint: z.string().optional().describe("Of the example's code."),
  source: z.string().optional().describe('The generated source, props header first.'),
  features: z
    .array(z.string())
    .optional()
    .describe('The language features that its code uses, and `feature(NAME)` for each gate.'),
  origins: z
    .array(
      z.object({ at: z.number().int(), count: z.number().int(), file: z.string(), line: z.number().int() }),
    )
    .default([])
    .describe(
      '`count` source lines from line `at` were written from `line` of `file`, relative as `file` above.',
    ),
  hiddenLines: z.array(z.number().int()).default([]).describe('The source lines that the book hides.'),
  props: z
    .array(z.object({ text: z.string(), file: z.string(), line: z.number().int() }))
    .default([])
    .describe('Its directives in merge order, and where each came from.'),
  results: z.record(z.string(), toolResultSchema).describe('By tool.'),
});

export const resultsSchema = z
  .object({
    formatVersion: z.literal(FORMAT_VERSION),
    bookrunnerVersion: z.string().optional(),
    tools: z.array(
      z.object({
        name: z.string(),
        version: z.string(),
        reference: z
          .string()
          .optional()
          .describe('The version of the rustc that was asked about its examples.'),
        scope: z.enum(SCOPES).optional(),
        stages: z.array(z.enum(STAGES)).optional().describe('With a `scope`, the stages that it has.'),
        unrated: z.boolean().optional().describe('Its rates would mislead until it has a `scope`.'),
      }),
    ),
    books: z.array(
      z.object({
        name: z.string(),
        source: z.enum(['markdown', 'rendered', 'doc-comments', 'files']),
        folder: z.string().optional().describe('Its source folder, as seen from where bookrunner ran.'),
      }),
    ),
    problems: z.array(problemSchema),
    examples: z.array(exampleResultSchema).describe('In outline order, then by line.'),
    out: z.string().optional().describe('The output folder, as the commands name it.'),
    selection: z
      .string()
      .optional()
      .describe('A hash of the selected examples and their props, equal in all shards of a run.'),
    shard: z.object({ index: z.number().int(), count: z.number().int() }).optional(),
    filtered: z.boolean().optional().describe('A filter left out some examples of the books.'),
    invocation: z
      .object({
        program: z.array(z.string()),
        books: z.array(z.string()),
        config: z.string().optional(),
        configs: z.string().optional(),
        flags: z.array(z.string()).optional().describe('The other flags that can change a result.'),
        bookFlags: z
          .array(z.string())
          .optional()
          .describe('Those of `flags` that say how the books are read.'),
      })
      .optional()
      .describe('How bookrunner was started, and the books, config and props that it was given.'),
    changes: changesSchema.optional(),
    rates: z.record(z.string(), ratesSchema).optional().describe('By tool. An unrated tool has none.'),
    gaps: z
      .record(z.string(), z.array(gapSchema))
      .optional()
      .describe('By tool, the largest first. Each failure and known failure is in exactly one.'),
    history: z
      .array(historyEntrySchema)
      .optional()
      .describe('With `--history`: the recorded runs, the oldest first. A whole run is itself the last.'),
    updatedFiles: z
      .array(z.string())
      .optional()
      .describe('The files that `--update-output` changed. Never stored.'),
    partial: z.boolean().optional().describe('The run was interrupted, and unfinished examples are missing.'),
  })
  .meta({ title: 'bookrunner results' });

export type Results = z.infer<typeof resultsSchema>;
export type ExampleResult = z.infer<typeof exampleResultSchema>;
export type ToolResult = z.infer<typeof toolResultSchema>;
export type StageResult = z.infer<typeof stageResultSchema>;
export type Outcome = ToolResult['outcome'];
