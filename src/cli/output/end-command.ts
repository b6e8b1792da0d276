// Prints a command's last lines, and sets its exit code.
import { join, resolve } from 'node:path';
import { hasErrors, type Problem } from '../../model/problem.js';
import type { Run } from '../../pipeline/run.js';
import { problemLines } from '../../report/terminal/problems.js';
import { plainLine, plainText } from '../../report/wording/plain-text.js';
import { renderSummary } from '../../report/terminal/summary.js';
import { hasRegressions } from '../../results/compare/changes.js';
import type { Results } from '../../results/schema.js';
import { hasFailures } from '../../results/rankings/totals.js';
import { errorCode, errorMessage, SetupError } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import { ExitCode } from './exit-code.js';

/** Ends a command that wrote reports: prints the summary and sets the exit code. */
export async function endWithSummary(
  results: Results,
  out: string | undefined,
  note?: string,
): Promise<void> {
  const summary = `${renderSummary(results)}\n${note ? `${note}\n` : ''}${describeReport(out)}`;
  if (process.env.GITHUB_ACTIONS === 'true') (await import('./github.js')).reportToGitHub(results, summary);
  else console.log(summary);
  const failed =
    hasErrors(results.problems) ||
    (results.changes ? hasRegressions(results.changes) : hasFailures(results.examples));
  process.exitCode = results.partial
    ? ExitCode.interrupted
    : failed
      ? ExitCode.failures
      : ExitCode.asExpected;
}

/** Ends a command that only read the books. Problems go to stderr, which leaves stdout fit for a pipe. */
export function endWithProblems(problems: readonly Problem[]): void {
  for (const line of problemLines(problems)) console.error(line);
  process.exitCode = hasErrors(problems) ? ExitCode.failures : ExitCode.asExpected;
}

export function describeJobs({ cached, batched, alone }: Run['jobs'], seconds: number): string {
  return `Finished in ${seconds.toFixed(1)} s: ${cached} cached, ${batched} batched, ${alone} alone.`;
}

export function describeReport(out = 'reports'): string {
  return `Report: ${plainLine(displayPath(join(resolve(out), 'index.html')))}`;
}

/** The message for an error that stopped a command, without a stack trace. */
export function describeError(error: unknown): string {
  return `error: ${plainText(explain(error))}`;
}

function explain(error: unknown): string {
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(errorCode(error) ?? '')) {
    return `there is no room on the disk; free some and run again (${errorMessage(error)})`;
  }
  if (error instanceof SetupError || (error instanceof Error && 'syscall' in error)) return error.message;
  if (process.env.BOOKRUNNER_DEBUG && error instanceof Error) return error.stack ?? error.message;
  return `${errorMessage(error)}\nThis is a bug in bookrunner. Set BOOKRUNNER_DEBUG=1 to see where it happened.`;
}
