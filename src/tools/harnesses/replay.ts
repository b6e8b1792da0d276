import { usesCrate } from '../../rust/harnesses/use.js';
import type { Attempt, Job } from '../tool.js';

/** The execution or polling order that an attempt replayed, if it ran only that one. */
export function replayOf(job: Job, { stages, harnesses = [] }: Attempt): string | undefined {
  if (stages.at(-1)?.stage !== 'verify') return undefined;
  const { SCHEDULE } = job.env;
  // A book's own crates may call `schedwalk` for the example.
  if (SCHEDULE !== undefined && (job.crates || usesCrate(job.example.source, 'schedwalk'))) return SCHEDULE;
  const { replay } = job.harnessOptions;
  // Kani cannot replay, and its harnesses have no count of `executions`.
  const isReplayed = harnesses.some(
    ({ name, executions }) => executions !== undefined && replayFor(replay, name),
  );
  return isReplayed ? replay : undefined;
}

/** The choices of `--replay`, unless it names another harness. */
export function replayFor(replay: string | undefined, harness: string): string | undefined {
  if (replay?.startsWith(`${harness}=`)) return replay.slice(harness.length + 1);
  return replay?.includes('=') ? undefined : replay;
}
