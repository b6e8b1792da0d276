import { findGaps } from './rankings/gaps.js';
import { withUnearnedMarked } from './rankings/unearned.js';
import { ratesOf } from './rates.js';
import type { Results, ToolResult } from './schema.js';

/** Adds what only the whole of a run can tell: the gaps, the rejections that earn nothing, and the rates. */
export function assess(results: Results): Results {
  const gaps = findGaps(results);
  const examples = withUnearnedMarked(results.examples, gaps);
  const tools = results.tools.map((tool) => ({
    ...tool,
    unrated: examples.some(({ results }) => needsScope(results[tool.name])) || undefined,
  }));
  const rates = tools.flatMap((tool) => {
    const own = ratesOf(tool, examples);
    return own ? [[tool.name, own] as const] : [];
  });
  return { ...results, tools, examples, rates: Object.fromEntries(rates), gaps };
}

/** Results of earlier releases have only the reason. */
function needsScope(result: ToolResult | undefined): boolean {
  return result?.needsScope ?? (!result?.goal && /^the tool has no \w+ command$/.test(result?.reason ?? ''));
}
