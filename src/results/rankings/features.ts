import { compareText } from '../../support/collections.js';
import { countedIn, passRateOf, type Tally, tallyUnder } from '../judge/grade.js';
import type { ExampleResult } from '../schema.js';

export interface FeatureResult {
  name: string;
  examples: ExampleResult[];
  /** In the order of the tools. */
  tallies: Tally[];
  /** The tool with the lowest pass rate. */
  worst: { tool: string; tally: Tally };
}

/** Every feature that some example uses, the worst first: by the lowest pass rate among these tools. */
export function featureResultsOf(
  examples: readonly ExampleResult[],
  tools: readonly string[],
): FeatureResult[] {
  const usersOf = new Map<string, ExampleResult[]>();
  for (const example of examples) {
    for (const name of example.features ?? []) {
      const users = usersOf.get(name) ?? [];
      users.push(example);
      usersOf.set(name, users);
    }
  }
  return [...usersOf]
    .flatMap(([name, users]) => {
      const byTool = tools.map((tool) => ({ tool, tally: tallyUnder(tool, users) }));
      const [worst] = byTool.toSorted((a, b) => worstFirst(a.tally, b.tally));
      return worst ? [{ name, examples: users, tallies: byTool.map(({ tally }) => tally), worst }] : [];
    })
    .sort((a, b) => worstFirst(a.worst.tally, b.worst.tally) || compareText(a.name, b.name));
}

/** Whether some tool does not pass every example of the feature. */
export function isLacking({ worst }: FeatureResult): boolean {
  return worst.tally.passed < countedIn(worst.tally);
}

/** At the same rate, more examples weigh more. What was never run comes last. */
export function worstFirst(a: Tally, b: Tally): number {
  return (passRateOf(a) ?? 2) - (passRateOf(b) ?? 2) || countedIn(b) - countedIn(a);
}
