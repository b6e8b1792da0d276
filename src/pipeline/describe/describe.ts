// The entries of `results.json`. What does not depend on an outcome is worked out while the tools are running.
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Cache } from '../../cache/cache.js';
import type { Stage } from '../../model/stage.js';
import { sourceFileOf } from '../../report/names.js';
import { describeExample } from '../../results/judge/assemble.js';
import type { ExampleResult, ToolResult } from '../../results/schema.js';
import type { Task } from '../../run/jobs.js';
import { extended, groupBy } from '../../support/collections.js';
import { displayPath } from '../../support/paths.js';
import { featuresOf } from './features.js';

// Yielding lets the scheduler start the next job as soon as one ends.
const EXAMPLES_BETWEEN_YIELDS = 16;

interface Description {
  example: ExampleResult;
  /** For each task of the example, the commands that reproduce its stages. */
  commands: Map<Task, Partial<Record<Stage, string>> | undefined>;
}

export async function describeTasks(
  tasks: readonly Task[],
  out: string,
  cache: Cache,
): Promise<Description[]> {
  const shownOut = displayPath(out);
  const tasksOf = groupBy(tasks, ({ example }) => example);
  const features = await featuresOf(tasksOf.keys(), cache);
  const descriptions: Description[] = [];
  for (const [example, own] of tasksOf) {
    if (descriptions.length % EXAMPLES_BETWEEN_YIELDS === 0) await setImmediate();
    const commands: Description['commands'] = new Map();
    const sourcePath = join(shownOut, sourceFileOf(example.id));
    for (const task of own) commands.set(task, task.job && (await task.tool.commands(task.job, sourcePath)));
    descriptions.push({
      example: extended(describeExample(example), { features: features.get(example) }),
      commands,
    });
  }
  return descriptions;
}

/** An example of which no task has finished is left out. */
export function exampleResults(
  descriptions: readonly Description[],
  finished: ReadonlyMap<Task, ToolResult>,
): ExampleResult[] {
  for (const { example, commands } of descriptions) {
    for (const [task, ofStage] of commands) {
      const result = finished.get(task);
      if (!result) continue;
      for (const stage of result.stages) stage.command = ofStage?.[stage.stage];
      example.results[task.tool.name] = result;
    }
  }
  return descriptions.map(({ example }) => example).filter(({ results }) => Object.keys(results).length > 0);
}
