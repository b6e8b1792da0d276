import { compareText, groupBy, once } from '../../support/collections.js';
import { countedIn, passRateOf, type Tally, tallyUnder } from '../judge/grade.js';
import type { ExampleResult, Results } from '../schema.js';
import { gapsById } from './gap-members.js';

/** How one tool does on the examples that use a feature. */
export interface Support {
  tool: string;
  tally: Tally;
  /** The number of failing examples whose gap is this feature. */
  because: number;
  /** The number of examples that use the feature and fail for another gap. */
  beside: number;
  /** The commonest of those other gaps. */
  otherGap?: string;
  /** The name of the gap that blames the feature. */
  ownGap?: string;
}

export interface FeatureResult {
  name: string;
  examples: ExampleResult[];
  /** In the order of the tools. */
  supports: Support[];
  worst: Support;
}

/** Every feature that some example uses, the worst first under any of these tools. */
export function featureResultsOf(
  results: Pick<Results, 'examples' | 'gaps'>,
  tools: readonly string[],
): FeatureResult[] {
  const usersOf = new Map<string, ExampleResult[]>();
  for (const example of results.examples)
    for (const name of example.features ?? []) once(usersOf, name, () => []).push(example);
  const byTool = tools.map((tool) => ({ tool, gapOf: gapsById(results, tool) }));
  return [...usersOf]
    .flatMap(([name, users]) => {
      const supports = byTool.map(({ tool, gapOf }): Support => {
        const gaps = users.flatMap(({ id }) => gapOf.get(id) ?? []);
        const others = gaps.filter((gap) => !(gap.features ?? [gap.name]).includes(name));
        const [commonest] = [...groupBy(others, (gap) => gap.name).values()].sort(
          (a, b) => b.length - a.length,
        );
        const because = gaps.length - others.length;
        return {
          tool,
          tally: tallyUnder(tool, users),
          because,
          beside: others.length,
          otherGap: commonest?.[0]?.name,
          ownGap: gaps.find((gap) => !others.includes(gap))?.name,
        };
      });
      const [worst] = supports.toSorted(worstFirst);
      return worst ? [{ name, examples: users, supports, worst }] : [];
    })
    .sort((a, b) => worstFirst(a.worst, b.worst) || compareText(a.name, b.name));
}

/** Sorts features by the failures that they cause, then by pass rate, then by the number of examples. */
export function worstFirst(a: Support, b: Support): number {
  return (
    b.because - a.because ||
    (passRateOf(a.tally) ?? 2) - (passRateOf(b.tally) ?? 2) ||
    countedIn(b.tally) - countedIn(a.tally)
  );
}
