import { findGaps } from './rankings/gaps.js';
import { withUnearnedMarked } from './rankings/unearned.js';
import { ratesOf } from './rates.js';
import type { Results, ToolResult } from './schema.js';

/** Adds what needs all results of a run: the gaps, the unearned rejections and the rates. */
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

/** Results of earlier releases lack `needsScope`, so it is inferred from `reason`. */
function needsScope(result: ToolResult | undefined): boolean {
  return result?.needsScope ?? (!result?.goal && /^the tool has no \w+ command$/.test(result?.reason ?? ''));
}
