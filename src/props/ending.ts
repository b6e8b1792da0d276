// Whether a program that must fail has failed in the right way.
import type { Cause, StageRun } from '../model/stage.js';
import type { Expectation } from './expectation.js';

const PANIC_EXIT_CODE = 101;
const HIGHEST_ORDINARY_EXIT_CODE = 127;
const CRASHES: readonly Cause['kind'][] = ['signal', 'stack-overflow'];

/** The cause to report if the run failed in the wrong way, or undefined if it failed as the example asks. */
export function wrongEnding(expectation: Expectation, run: StageRun, cause: Cause): Cause | undefined {
  const { mode, exitCode } = expectation.kind === 'panic' ? expectation : {};
  const unless = (isRight: boolean, wanted: string): Cause | undefined =>
    isRight ? undefined : { ...cause, message: `expected ${wanted}, but: ${cause.message}` };
  if (mode === undefined) return unless(run.panicked === true, 'a panic');

  const isAborted = run.panicked === true && run.aborted === true;
  const code =
    cause.kind === 'exit-code' ? Number(cause.key) : run.panicked && !isAborted ? PANIC_EXIT_CODE : 0;
  if (exitCode !== undefined) return unless(code === exitCode, `the exit code ${exitCode}`);
  const hasFailed = code > 0 && code <= HIGHEST_ORDINARY_EXIT_CODE;
  const hasCrashed = isAborted || code > HIGHEST_ORDINARY_EXIT_CODE || CRASHES.includes(cause.kind);
  if (mode === 'run-fail') return unless(hasFailed, `an exit code from 1 to ${HIGHEST_ORDINARY_EXIT_CODE}`);
  return mode === 'run-crash'
    ? unless(hasCrashed, 'a crash')
    : unless(hasFailed || hasCrashed, 'a failure or a crash');
}
