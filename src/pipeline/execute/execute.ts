// Runs the planned tasks, and judges each as it ends.
import { availableParallelism } from 'node:os';
import { toolResultOf } from '../../results/judge/assemble.js';
import type { Results, ToolResult } from '../../results/schema.js';
import type { Task } from '../../run/jobs.js';
import { ReferencedRun } from '../../run/referenced-run.js';
import { hasTimeout } from '../../run/result-cache.js';
import type { Schedule } from '../../run/scheduler.js';
import { withCargoVerdict } from './cargo-verdicts.js';
import { recordCoverage } from './coverage.js';
import type { Project } from '../load.js';
import type { RunOptions } from '../options.js';
import type { Printed } from '../edit/update-output.js';

const DEFAULT_MEMORY_MIB = 2048;

export interface Execution {
  finished: Map<Task, ToolResult>;
  /** How the jobs got their results. */
  jobs: { cached: number; batched: number; alone: number };
  /** How many of the cached results are timeouts that props expect. */
  rememberedTimeouts: number;
  /** The files that compilations read, apart from the examples' own sources. */
  inputs: string[];
  isComplete: boolean;
  /** The files that `--update-output` changed. */
  updatedFiles: string[];
}

/** Is called as each step of a run ends. A method that throws ends the run. */
export interface RunObserver extends Pick<Schedule, 'takeWorkspaces'> {
  onLoad(project: Project): void;
  onSchedule(schedule: Omit<Schedule, 'onFinish'>): void;
  /** Picks the tasks that run first. `onUrgentResult` gets each of their results at once. */
  urgentAmong(tasks: readonly Task[]): Task[];
  onUrgentResult(task: Task, result: ToolResult): void;
  /** Is called before the reports are written. */
  onResults(results: Results, jobs: Execution['jobs']): void;
}

export async function execute(
  tasks: Task[],
  { config, cache }: Project,
  options: RunOptions,
  observer?: RunObserver,
): Promise<Execution> {
  const finished = new Map<Task, ToolResult>();
  const jobs = { cached: 0, batched: 0, alone: 0 };
  let rememberedTimeouts = 0;
  const inputs: string[] = [];
  const printed: Printed[] = [];
  const progress = { done: 0, failed: 0, total: tasks.filter(({ job }) => job).length };
  const schedule = {
    parallelism: options.jobs ?? availableParallelism(),
    mayOverbook: options.jobs === undefined,
    batch: options.batch ?? true,
    cache,
    memoryBytes: (config['memory-limit-mib'] ?? DEFAULT_MEMORY_MIB) * 2 ** 20,
    signal: options.signal,
    takeWorkspaces: observer?.takeWorkspaces,
  };
  observer?.onSchedule(schedule);
  const urgent = observer?.urgentAmong(tasks) ?? [];
  const onFinish: Schedule['onFinish'] = (task, attempt, how) => {
    const result = withCargoVerdict(task, toolResultOf(task, attempt));
    finished.set(task, result);
    const stdout = attempt.stages.at(-1)?.stdout;
    if (options.updateOutput && stdout !== undefined) printed.push({ example: task.example, result, stdout });
    jobs[how]++;
    if (how === 'cached' && hasTimeout(attempt)) rememberedTimeouts++;
    if (attempt.inputs !== 'unknown') inputs.push(...(attempt.inputs ?? []));
    progress.done++;
    if (result.outcome === 'failed') progress.failed++;
    if (urgent.includes(task)) observer?.onUrgentResult(task, result);
    options.onProgress?.({ ...progress, id: task.example.id });
  };
  const run = new ReferencedRun(tasks, { ...schedule, onFinish });
  for (const some of [urgent, tasks.filter((task) => !urgent.includes(task))]) await run.run(some);
  for (const task of tasks) if (!task.job) finished.set(task, toolResultOf(task, undefined));
  const isJudged = finished.size === tasks.length;
  const updatedFiles =
    isJudged && options.updateOutput ? (await import('../edit/update-output.js')).updateOutputs(printed) : [];
  if (updatedFiles.length > 0)
    return { finished, jobs, rememberedTimeouts, inputs, isComplete: false, updatedFiles };

  const isReduced =
    !options.reduce ||
    (await (await import('../../reduce/reduce.js')).reduceFailures(finished, schedule, options.onProgress));
  const coverage = options.coverage
    ? await recordCoverage(finished, schedule, options.onProgress)
    : undefined;
  return {
    finished,
    jobs,
    rememberedTimeouts,
    inputs,
    isComplete: isJudged && isReduced && coverage?.isComplete !== false,
    updatedFiles,
  };
}
