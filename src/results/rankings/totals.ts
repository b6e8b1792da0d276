import type { ExampleResult, ToolResult } from '../schema.js';

export interface Totals {
  /** Includes the known failures. */
  passed: number;
  /** Passed only because props expect the failure. */
  known: number;
  failed: number;
  ignored: number;
}

export function totalsOf(examples: readonly ExampleResult[], tool: string): Totals {
  const totals = { passed: 0, known: 0, failed: 0, ignored: 0 };
  for (const example of examples) {
    const result = example.results[tool];
    if (!result) continue;
    totals[result.outcome]++;
    if (isKnownFailure(result)) totals.known++;
  }
  return totals;
}

export function isKnownFailure({ outcome, known }: ToolResult): boolean {
  return outcome === 'passed' && known === true;
}

export function hasFailures(examples: readonly ExampleResult[]): boolean {
  return examples.some(({ results }) => Object.values(results).some(({ outcome }) => outcome === 'failed'));
}
