import type { Job } from '../tool.js';

export const PARSE_ONLY_FLAG = '-Zparse-crate-root-only';

const MINOR_VERSION_OF_RENAMING = 85;

/** A job that only checks the example's syntax. `version` is rustc's, which decides the flag's name. */
export function parseOnlyJob(job: Job, version: string): Job {
  const isOld = Number(/^rustc 1\.(\d+)/.exec(version)?.[1]) < MINOR_VERSION_OF_RENAMING;
  return {
    ...job,
    // Expecting a rejection makes the tool check that rustc is not rejecting the flag itself.
    expectation: { kind: 'compile-fail', errorCodes: [] },
    lastStage: 'check',
    flags: [...job.flags, isOld ? '-Zparse-only' : PARSE_ONLY_FLAG],
    env: { ...job.env, RUSTC_BOOTSTRAP: '1' },
    wantsStdout: undefined,
  };
}
