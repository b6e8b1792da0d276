import type { Results } from '../../results/schema.js';
import { changeLines, changesHeadline } from '../wording/changes.js';
import { disagreementLines } from '../wording/disagreements.js';
import { plainLine } from '../wording/plain-text.js';
import { colors } from './colors.js';
import { failureBlocks } from './failures.js';
import { harnessBlock } from './harnesses.js';
import { needlessIgnoreLines } from './ignored.js';
import { problemLines } from './problems.js';
import { totalLines } from './totals.js';

const LISTED_CHANGES = 20;
const LISTED_DISAGREEMENTS = 5;

/** What the terminal shows after a run: problems, failures, then totals. */
export function renderSummary(results: Results): string {
  const blocks = [
    results.changes ? changeLines(results.changes, LISTED_CHANGES) : [],
    problemLines(results.problems, { areInReport: true }),
    ...results.tools.map(({ name }) => harnessBlock(results, name)),
    ...failureBlocks(results),
    needlessIgnoreLines(results),
    disagreementLines(results, LISTED_DISAGREEMENTS),
    results.tools.flatMap((tool) => totalLines(results, tool)),
    results.changes ? [colors.bold(`Since the baseline: ${changesHeadline(results.changes)}`)] : [],
    results.updatedFiles?.map((file) => plainLine(`Updated the output in ${file}`)) ?? [],
    results.partial ? [colors.yellow('Interrupted: these results are partial. Run again to continue.')] : [],
  ];
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join('\n')}\n`)
    .join('\n');
}
