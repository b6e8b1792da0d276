import { coverageOfExample } from '../../coverage/example.js';
import type { Coverage } from '../../model/coverage.js';
import type { StageRun } from '../../model/stage.js';
import { checkOutput } from '../../results/judge/output.js';
import type { ToolResult } from '../../results/schema.js';
import type { Task } from '../../run/jobs.js';
import { runTasks, type Schedule } from '../../run/scheduler.js';
import { SetupError } from '../../support/errors.js';
import type { Attempt, Tool } from '../../tools/tool.js';
import type { RunOptions } from '../options.js';

/** Refuses, before anything runs, a request for coverage that cannot be met. */
export async function prepareCoverage(tools: readonly Tool[]): Promise<void> {
  if (!tools.some((tool) => tool.prepareCoverage)) {
    const names = tools.map(({ name }) => `\`${name}\``).join(', ');
    throw new SetupError(
      `\`--coverage\` needs rustc, kani, or a tool that extends one; ${names} cannot record it`,
    );
  }
  for (const tool of tools) await tool.prepareCoverage?.();
}

/**
 * Runs once more, instrumented, each job that reached verify, and adds its coverage to its result. The outcome
 * stays that of the plain run, so nothing that instrumentation changes can change it.
 */
export async function recordCoverage(
  finished: ReadonlyMap<Task, ToolResult>,
  schedule: Omit<Schedule, 'onFinish'>,
  onProgress: RunOptions['onProgress'],
): Promise<{ isComplete: boolean }> {
  const resultOf = new Map<Task, ToolResult>();
  for (const [task, result] of finished) {
    const verify = result.stages.at(-1);
    if (!task.job || verify?.stage !== 'verify') continue;
    const obstacle = obstacleTo(task.tool, verify);
    if (obstacle) result.coverage = coverageOfExample(task.example, [], obstacle);
    else resultOf.set({ ...task, job: { ...task.job, coverage: true } }, result);
  }

  const progress = { done: 0, total: resultOf.size, failed: 0, activity: 'measured for coverage' };
  await runTasks([...resultOf.keys()], {
    ...schedule,
    onFinish(task, attempt) {
      const result = resultOf.get(task);
      if (result) result.coverage = coverageFrom(task, attempt, result);
      progress.done++;
      onProgress?.({ ...progress, id: task.example.id });
    },
  });
  return { isComplete: progress.done === progress.total };
}

function obstacleTo(tool: Tool, verify: StageRun): string | undefined {
  const { status, cause } = verify;
  if (!tool.prepareCoverage) return `${tool.name} cannot record coverage`;
  return status === 'timeout' || status === 'crash'
    ? `verify did not finish: ${cause?.message ?? status}`
    : tool.obstacleToCoverage?.(verify);
}

/** Coverage counts only if the instrumented run ended as the judged run did. */
function coverageFrom({ example }: Task, { stages, coverage }: Attempt, plain: ToolResult): Coverage {
  const last = stages.at(-1);
  const how = last?.cause?.message ?? last?.status;
  if (last?.stage !== 'verify') return coverageOfExample(example, [], `it cannot be instrumented: ${how}`);
  if (checkOutput(example, stages).runs.at(-1)?.status !== plain.stages.at(-1)?.status) {
    return coverageOfExample(example, [], `it ended differently when instrumented: ${how}`);
  }
  const { recordings = [], note } = coverage ?? {};
  return coverageOfExample(
    example,
    recordings,
    note ?? (recordings.length > 0 ? undefined : `nothing ran: ${how}`),
  );
}
