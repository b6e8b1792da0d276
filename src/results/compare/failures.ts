import type { ExampleResult, Results, ToolResult } from '../schema.js';

export interface Failure {
  example: ExampleResult;
  tool: string;
  result: ToolResult;
  /** Without a baseline, every failure counts as a regression. */
  isRegression: boolean;
}

/** Every failed result: first the regressions, then the others, each in outline order. */
export function failuresIn({ examples, changes }: Results): Failure[] {
  const regressions = new Set(
    changes?.entries.flatMap(({ regression, tool, id }) => (regression ? `${tool}/${id}` : [])),
  );
  const failures = examples.flatMap((example) =>
    Object.entries(example.results).flatMap(([tool, result]) => {
      if (result.outcome !== 'failed') return [];
      return { example, tool, result, isRegression: !changes || regressions.has(`${tool}/${example.id}`) };
    }),
  );
  return failures.sort((a, b) => Number(b.isRegression) - Number(a.isRegression));
}
