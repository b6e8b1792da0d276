// `--reduce`: shrinks each failure for as long as rustc treats it as before, and the tool fails it in the same way.
import pLimit from 'p-limit';
import type { Progress } from '../model/progress.js';
import { fallsShort, gradeOf } from '../results/judge/grade.js';
import type { ToolResult } from '../results/schema.js';
import type { Task } from '../run/jobs.js';
import { type CacheSlot, ResultCache } from '../run/result-cache.js';
import type { Schedule } from '../run/scheduler.js';
import { Workspaces } from '../run/workspaces.js';
import { sourceReadsFiles } from '../rust/file-use.js';
import { once } from '../support/collections.js';
import { hashOf } from '../support/hash.js';
import type { Attempt, Job } from '../tools/tool.js';
import { type Case, caseOf, type Found, reduceCase } from './case.js';
import type { RunJob } from './witness.js';

/**
 * Adds `reduced` to the result of each failure, and returns whether all were finished. After an interruption, a
 * search that was under way gives its best so far.
 */
export async function reduceFailures(
  finished: ReadonlyMap<Task, ToolResult>,
  schedule: Omit<Schedule, 'onFinish'>,
  onProgress?: (progress: Progress) => void,
): Promise<boolean> {
  const failures = [...finished].flatMap(([task, result]) => {
    const found = isReducible(result) && caseOf(task, result);
    return found ? { ...found, result } : [];
  });
  const progress = { done: 0, total: failures.length, failed: 0, activity: 'reduced' };
  const cache = new ResultCache(schedule.cache);
  // A parser's processes are so brief that a core would idle between them, so one more runs at a time.
  const isBrief = schedule.mayOverbook && failures.every(({ own }) => own.tool.scope === 'parse');
  const slots = schedule.parallelism + Number(isBrief);
  const [searches, processes] = [pLimit(slots), pLimit(slots)];
  // An internal error, such as a full disk, ends the other searches as an interruption does.
  const fault = new AbortController();
  const signal = AbortSignal.any([fault.signal, ...(schedule.signal ? [schedule.signal] : [])]);
  let workspaces: Workspaces | undefined;
  signal.addEventListener('abort', () => void workspaces?.close());

  const start: RunJob = (tool, job) =>
    processes(async () => {
      signal.throwIfAborted();
      workspaces ??= new Workspaces(schedule.memoryBytes, schedule.cache.folder);
      const attempt = await workspaces.use((workspace) => tool.run(job, workspace));
      signal.throwIfAborted();
      return attempt;
    });
  // Attempts are shared, since the searches for one construct converge on the same small programs.
  const attempts = new Map<string, Promise<Attempt>>();
  const runJob: RunJob = async (tool, job) => {
    const { example, ...settings } = job;
    if (job.crates || sourceReadsFiles(example.source)) return start(tool, job);
    const { source, tags, edition, compileFlags } = example;
    const key = hashOf(tool.name, JSON.stringify([settings, source, tags, edition, compileFlags]));
    return once(attempts, key, () => start(tool, job));
  };
  // When few searches are left, each tries several candidates at once to use the idle cores.
  const width = (): number => Math.max(Math.floor(schedule.parallelism / searches.activeCount), 1);

  async function reduceOne(failure: (typeof failures)[number]): Promise<void> {
    const slot = await slotOf(failure, cache);
    let found: Found | undefined = slot.read(false);
    if (!found) {
      found = await reduceCase(failure, { runJob, width, signal });
      if (signal.aborted) return void Object.assign(failure.result, found.shrunk);
      slot.write(found, false);
    }
    Object.assign(failure.result, found.shrunk);
    progress.done++;
    onProgress?.({ ...progress, id: failure.own.job.example.id });
  }

  await Promise.all(
    failures.map((failure) =>
      searches(() => reduceOne(failure).catch((error: unknown) => fault.abort(error))),
    ),
  );
  await workspaces?.close();
  fault.signal.throwIfAborted();
  return progress.done === progress.total;
}

/** A timeout is not reduced, as every attempt would wait for it. */
function isReducible(result: ToolResult): boolean {
  const { stages, cause } = result;
  return (
    fallsShort(gradeOf(result)) && stages.at(-1)?.status !== 'timeout' && cause?.kind !== 'broken-example'
  );
}

/** The cache slot of a reduction. Its key covers the tool's job, rustc's job and the expected output. */
async function slotOf({ own, reference }: Case, cache: ResultCache): Promise<CacheSlot> {
  const { example, ...referenceSettings } = reference.job;
  const more = [
    await reference.tool.cacheKey(reference.job),
    referenceSettings,
    example.output?.lines.map(({ text }) => text),
  ];
  const cacheKey = async (job: Job): Promise<string> =>
    JSON.stringify(['reduced', await own.tool.cacheKey(job), ...more]);
  return cache.slotOf({ ...own.tool, cacheKey }, own.job);
}
