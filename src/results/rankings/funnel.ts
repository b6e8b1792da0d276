// How many examples get through each stage.
import { type Stage, STAGES } from '../../model/stage.js';
import { gradeOf, type Tally, tallyOf } from '../judge/grade.js';
import type { ExampleResult } from '../schema.js';

interface FunnelStep {
  stage: Stage;
  /** Counts the examples that reached this stage. `passed` means that they got through it. */
  tally: Tally;
}

/** For each stage that the tool has, how the examples that reached it fared there. */
export function funnelOf(
  examples: readonly ExampleResult[],
  tool: string,
  stages: readonly Stage[] = STAGES,
): FunnelStep[] {
  const results = examples.map((example) => example.results[tool]).filter((result) => result !== undefined);
  return stages.map((stage) => ({
    stage,
    tally: tallyOf(
      results.map((result) => {
        const index = result.stages.findIndex((run) => run.stage === stage);
        if (index < 0 || result.stages[index]?.implied) return undefined;
        return index < result.stages.length - 1 || result.outcome === 'ignored' ? 'passed' : gradeOf(result);
      }),
    ),
  }));
}
