// The gaps that the results hold, joined to their examples.
import { type Tally, tallyUnder } from '../judge/grade.js';
import type { ExampleResult, Results } from '../schema.js';
import { type Blocker, describeBlocker } from './blockers.js';
import type { Evidence, Gap } from './gaps/schema.js';

const COMPARING: Evidence[] = ['line', 'gate', 'contrast'];

export interface RankedGap extends Blocker, Omit<Gap, 'examples' | 'smallest'> {
  smallest?: ExampleResult;
  /** With `--history`: the label of the run since which one of its examples has failed. */
  since?: string;
  /** The grades of all examples that use the feature. Present if the evidence is a comparison with them. */
  users?: Tally;
}

/** One tool's gaps, the largest first, with the faults of the book apart. */
export function rankedGapsOf(
  { examples, gaps, history }: Pick<Results, 'examples' | 'gaps' | 'history'>,
  tool: string,
): { gaps: RankedGap[]; bookFaults?: RankedGap } {
  const byId = new Map(examples.map((example) => [example.id, example]));
  const all = (gaps?.[tool] ?? []).map((gap): RankedGap => {
    const [feature = gap.name] = gap.features ?? [];
    const members = gap.examples.flatMap((id) => byId.get(id) ?? []);
    const firstRun = members.reduce(
      (run, { results }) => Math.min(run, results[tool]?.trend?.failsSince ?? run),
      Infinity,
    );
    const isByComparison = gap.evidence.some(({ kind }) => COMPARING.includes(kind));
    return {
      ...gap,
      ...describeBlocker(gap.name, members, tool),
      smallest: byId.get(gap.smallest ?? ''),
      since: history?.[firstRun]?.label,
      users: isByComparison
        ? tallyUnder(
            tool,
            examples.filter(({ features }) => features?.includes(feature)),
          )
        : undefined,
    };
  });
  return {
    gaps: all.filter(({ bookFault }) => !bookFault),
    bookFaults: all.find(({ bookFault }) => bookFault),
  };
}

/** Each failure's gap, by the example's id. */
export function gapsById({ gaps }: Pick<Results, 'gaps'>, tool: string): Map<string, Gap> {
  return new Map(gaps?.[tool]?.flatMap((gap) => gap.examples.map((id) => [id, gap])));
}
