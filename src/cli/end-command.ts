// What a command prints last, and its exit code.
import { join, resolve } from 'node:path';
import { hasErrors, type Problem } from '../model/problem.js';
import { plainLine } from '../report/wording/plain-text.js';
import { renderProblem, renderSummary } from '../report/terminal/summary.js';
import { hasRegressions } from '../results/compare/changes.js';
import type { Results } from '../results/schema.js';
import { hasFailures } from '../results/rankings/totals.js';
import { displayPath } from '../support/paths.js';
import { ExitCode } from './exit-code.js';

/** Ends a command that wrote reports: prints the summary and sets the exit code. */
export async function endWithSummary(
  results: Results,
  out: string | undefined,
  note?: string,
): Promise<void> {
  const report = displayPath(join(resolve(out ?? 'reports'), 'index.html'));
  const summary = `${renderSummary(results)}\n${note ? `${note}\n` : ''}Report: ${plainLine(report)}`;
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
  for (const problem of problems) console.error(renderProblem(problem));
  process.exitCode = hasErrors(problems) ? ExitCode.failures : ExitCode.asExpected;
}
