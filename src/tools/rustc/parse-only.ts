import type { Job } from '../tool.js';

const MINOR_VERSION_OF_RENAMING = 85;

/** The job that asks rustc, of this version, only whether the example's syntax is valid. */
export function parseOnlyJob(job: Job, version: string): Job {
  const isOld = Number(/^rustc 1\.(\d+)/.exec(version)?.[1]) < MINOR_VERSION_OF_RENAMING;
  return {
    ...job,
    // A job that expects a rejection also checks that the flag itself is not what rustc rejects.
    expectation: { kind: 'compile-fail', errorCodes: [] },
    lastStage: 'check',
    flags: [...job.flags, isOld ? '-Zparse-only' : '-Zparse-crate-root-only'],
    env: { ...job.env, RUSTC_BOOTSTRAP: '1' },
    wantsStdout: undefined,
  };
}
