import type { Cause, Stage } from '../../model/stage.js';
import type { ExampleResult, Results, ToolResult } from '../schema.js';

/** How one tool did on an example. A failure that props expect is still a failure of the tool. */
export interface Standing {
  tool: string;
  kind: 'passed' | 'failed' | 'ignored';
  /** The stage at which the tool failed. */
  stage?: Stage;
  cause?: Cause;
  /** Props expect the failure, or ignore the example. */
  known: boolean;
}

interface Disagreement {
  example: ExampleResult;
  /** One for each tool, in the order of the run's tools. */
  standings: Standing[];
}

/** The examples that one tool passes and another does not, or that they fail at different stages. */
export function disagreementsOf({ examples, tools }: Pick<Results, 'examples' | 'tools'>): Disagreement[] {
  if (tools.length < 2) return [];
  return examples.flatMap((example) => {
    const standings = tools.flatMap(({ name }) => {
      const result = example.results[name];
      return result ? [standingOf(name, result)] : [];
    });
    // An example that the book ignores says nothing about the tool. One that props ignore does.
    const telling = standings.filter(({ kind, known }) => kind !== 'ignored' || known);
    const ways = new Set(telling.map(({ kind, stage }) => `${kind} ${stage}`));
    return ways.size > 1 ? [{ example, standings }] : [];
  });
}

function standingOf(tool: string, { outcome, known = false, stages, cause }: ToolResult): Standing {
  return outcome === 'failed' || (outcome === 'passed' && known)
    ? { tool, kind: 'failed', stage: stages.at(-1)?.stage, cause, known }
    : { tool, kind: outcome, known };
}
