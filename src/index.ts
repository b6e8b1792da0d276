// The public API. Whatever is exported here keeps working in every later release.
import type { RunOptions } from './pipeline/options.js';
import { runPipeline } from './pipeline/run.js';
import type { Results } from './results/schema.js';
import { withOwnSandbox } from './sandbox/current.js';

/**
 * Does what `bookrunner run` does, reports included, and prints nothing.
 * Failed examples and problems in a book are in the results; a `SetupError` means that it could not run.
 */
export async function runBooks(options: RunOptions = {}): Promise<Results> {
  return (await withOwnSandbox(() => runPipeline(options))).results;
}

export { readResults } from './results/read.js';
export { SetupError } from './support/errors.js';
export type { RunOptions };
export type { ExampleResult, Results, StageResult, ToolResult } from './results/schema.js';
