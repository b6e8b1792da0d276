import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { annotationLines } from '../../report/github/annotations.js';
import { renderStepSummary } from '../../report/github/summary.js';
import { plainLine } from '../../report/wording/plain-text.js';
import type { Results } from '../../results/schema.js';
import { errorMessage } from '../../support/errors.js';
import { userFolder } from '../../support/paths.js';

/** Prints a run's summary under GitHub Actions, annotates the books, and writes the step summary. */
export function reportToGitHub(results: Results, summary: string): void {
  const { GITHUB_WORKSPACE: workspace = userFolder(), GITHUB_STEP_SUMMARY: summaryFile } = process.env;
  // The summary quotes books and programs, so workflow commands are switched off while it is printed.
  const token = randomUUID();
  const annotations = annotationLines(results, (file) => relative(workspace, resolve(userFolder(), file)));
  console.log([`::stop-commands::${token}`, summary, `::${token}::`, ...annotations].join('\n'));
  try {
    if (summaryFile) appendFileSync(summaryFile, renderStepSummary(results));
  } catch (error) {
    console.error(plainLine(`warning: could not write the step summary: ${errorMessage(error)}`));
  }
}
