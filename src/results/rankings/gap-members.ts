// The gaps that the results hold, joined to their examples.
import { type Tally, tallyUnder } from '../judge/grade.js';
import type { ExampleResult, Results } from '../schema.js';
import { type Blocker, describeBlocker } from './blockers.js';
import type { Evidence, Gap } from './gaps/schema.js';

const COMPARING: Evidence[] = ['line', 'gate', 'contrast'];

export interface RankedGap extends Blocker, Pick<Gap, 'evidence' | 'bookFault'> {
  smallest?: ExampleResult;
  /** Of all the examples that use the feature, where it is these that the evidence rests on. */
  users?: Tally;
}

/** One tool's gaps, the largest first, with the faults of the book apart. */
export function rankedGapsOf(
  { examples, gaps }: Pick<Results, 'examples' | 'gaps'>,
  tool: string,
): { gaps: RankedGap[]; bookFaults?: RankedGap } {
  const byId = new Map(examples.map((example) => [example.id, example]));
  const all = (gaps?.[tool] ?? []).map(({ name, examples: ids, smallest = '', evidence, bookFault }) => ({
    ...describeBlocker(
      name,
      ids.flatMap((id) => byId.get(id) ?? []),
      tool,
    ),
    smallest: byId.get(smallest),
    evidence,
    users: evidence.some(({ kind }) => COMPARING.includes(kind))
      ? tallyUnder(
          tool,
          examples.filter(({ features }) => features?.includes(name)),
        )
      : undefined,
    bookFault,
  }));
  return {
    gaps: all.filter(({ bookFault }) => !bookFault),
    bookFaults: all.find(({ bookFault }) => bookFault),
  };
}

/** The name of each failure's gap, by the example's id. */
export function gapNamesOf({ gaps }: Pick<Results, 'gaps'>, tool: string): Map<string, string> {
  return new Map(gaps?.[tool]?.flatMap(({ name, examples }) => examples.map((id) => [id, name])));
}
