import { comparesInAssertions } from '../../../rust/harnesses/assertions.js';
import { hasHarnesses } from '../../../rust/harnesses/use.js';
import type { Attempt, Job } from '../../tool.js';

/**
 * Runs a job with an `assert_eq!` that prints its operands. Unlike Kani's, that macro borrows them, so an example that
 * fails to compile with it is retried with Kani's form.
 */
export async function showingOperands(job: Job, run: (job: Job) => Promise<Attempt>): Promise<Attempt> {
  const { source } = job.example;
  if (job.lastStage !== 'verify' || !comparesInAssertions(source) || !hasHarnesses(source)) return run(job);
  const attempt = await run({ ...job, harnessOptions: { ...job.harnessOptions, showsOperands: true } });
  const isRejected = attempt.stages.some(({ stage, status }) => stage !== 'verify' && status === 'failure');
  return isRejected ? run(job) : attempt;
}
