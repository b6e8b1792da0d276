import pLimit from 'p-limit';
import type { Cache } from '../cache/cache.js';
import { unrecorded } from '../cache/replay/recording.js';
import { hasHarnesses } from '../rust/harnesses/use.js';
import { groupBy } from '../support/collections.js';
import type { Attempt, Job, Tool, Workspace } from '../tools/tool.js';
import type { Task } from './jobs.js';
import { type CacheSlot, ResultCache } from './result-cache.js';
import { Workspaces } from './workspaces.js';

export interface Schedule {
  parallelism: number;
  /** Allows one job more than `parallelism` when every job is short (see `isShort`). */
  mayOverbook: boolean;
  batch: boolean;
  cache: Cache;
  memoryBytes: number;
  /** Ends every process. What has finished by then has been reported and cached. */
  signal?: AbortSignal;
  /** Gives workspaces that were started ahead of time, if there are any. */
  takeWorkspaces?: () => Workspaces | undefined;
  onFinish: (task: Task, attempt: Attempt, how: 'cached' | 'batched' | 'alone') => void;
}

interface Pending {
  task: Task;
  tool: Tool;
  job: Job;
  slot: CacheSlot;
}

// Larger batches save no more time, and lose more when one has to be rebuilt or is interrupted.
const LARGEST_BATCH = 128;
const SMALLEST_SHARE = 24;

/** Runs every task's job: from the cache, in a batch, or alone. */
export async function runTasks(tasks: readonly Task[], schedule: Schedule): Promise<void> {
  const results = new ResultCache(schedule.cache);
  const pending: Pending[] = [];
  for (const task of tasks) {
    const { tool, job } = task;
    if (job?.obstacle && !schedule.signal?.aborted)
      schedule.onFinish(task, { stages: [job.obstacle] }, 'alone');
    if (!job || job.obstacle) continue;
    const slot = await results.slotOf(tool, job, task.settings.shortfall === 'timeout');
    const cached = slot.read(schedule.batch);
    if (cached) schedule.onFinish(task, cached, 'cached');
    else pending.push({ task, tool, job, slot });
  }

  if (pending.length > 0) await runPending(pending, schedule);
}

async function runPending(pending: Pending[], schedule: Schedule): Promise<void> {
  // A fault of our own, such as a full disk, ends the other processes just as an interruption does.
  const fault = new AbortController();
  const signal = AbortSignal.any([fault.signal, ...(schedule.signal ? [schedule.signal] : [])]);
  // What the jobs read is recorded when their results are cached.
  const workspaces =
    schedule.takeWorkspaces?.() ??
    unrecorded(() => new Workspaces(schedule.memoryBytes, schedule.cache.folder));
  signal.addEventListener('abort', () => void workspaces.close());
  const limit = pLimit(schedule.parallelism + Number(schedule.mayOverbook && pending.every(isShort)));
  const queue = (work: () => Promise<void>): Promise<void> =>
    limit(async () => {
      if (!signal.aborted)
        await work().catch((error: unknown) => void (signal.aborted || fault.abort(error)));
    });
  const finish = ({ task, slot }: Pending, attempt: Attempt, how: 'batched' | 'alone'): void => {
    slot.write(attempt, how === 'batched');
    schedule.onFinish(task, attempt, how);
  };

  const runAlone = (item: Pending): Promise<void> =>
    queue(async () =>
      finish(item, await workspaces.use((workspace) => item.tool.run(item.job, workspace)), 'alone'),
    );

  async function runGroup(group: Pending[]): Promise<void> {
    const batching = group.length > 1 ? group[0]?.tool.batching : undefined;
    if (!batching) return void (await Promise.all(group.map(runAlone)));
    let workspace: Workspace | undefined;
    const queued: Promise<void>[] = [];
    await queue(async () => {
      workspace = workspaces.open();
      const built = await batching.build(
        group.map(({ job }) => job),
        workspace,
      );
      const programs = group.flatMap((item) => {
        const run = built.get(item.job);
        return run ? async () => finish(item, await run(), 'batched') : [];
      });
      const runNext = async (): Promise<void> => programs.shift()?.();
      // The slot that built the batch runs its programs, so they overlap with other compilations. Idle slots steal
      // programs through the queued calls of `runNext`, so a slow program holds up no other.
      queued.push(...group.filter(({ job }) => !built.has(job)).map(runAlone));
      queued.push(...programs.map(() => queue(runNext)));
      while (programs.length > 0 && !signal.aborted) await runNext();
    });
    await Promise.all(queued);
    if (workspace) workspaces.remove(workspace);
  }

  const groups = schedule.batch ? formBatches(pending, schedule.parallelism) : pending.map((item) => [item]);
  await Promise.all(groups.map(runGroup));
  await workspaces.close();
  fault.signal.throwIfAborted();
}

/**
 * A plain example under rustc is a chain of brief processes, between which its core is idle. A verifier or a harness
 * keeps its core busy, and would come nearer to its timeout by sharing it.
 */
function isShort({ tool, job }: Pending): boolean {
  return tool.batching !== undefined && !hasHarnesses(job.example.source);
}

/** The largest batches come first, so that the short jobs fill the gaps at the end. */
function formBatches(pending: Pending[], parallelism: number): Pending[][] {
  // One batch is built on one core, so a small run is split to keep the others busy.
  const share = Math.ceil(pending.length / parallelism);
  const largest = Math.min(Math.max(share, SMALLEST_SHARE), LARGEST_BATCH);
  const alike = groupBy(pending, (item) => {
    const key = item.tool.batching?.keyOf(item.job);
    return key === undefined ? item : `${item.tool.name} ${key}`;
  });
  const batches = [...alike.values()].flatMap((group) => {
    const count = Math.ceil(group.length / largest);
    const size = Math.ceil(group.length / count);
    return Array.from({ length: count }, (_, index) => group.slice(index * size, (index + 1) * size));
  });
  return batches.sort((a, b) => b.length - a.length);
}
