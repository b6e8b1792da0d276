import { accessSync, constants, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { ProblemLevels } from '../../model/problem-codes.js';
import { warningAt } from '../../model/problem.js';
import { readRecords, writeRecord } from '../../results/history/folder.js';
import { recordOf } from '../../results/history/record.js';
import { withHistory } from '../../results/history/trends.js';
import type { Results } from '../../results/schema.js';
import { errorCode, errorMessage, SetupError } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import { settleProblems } from '../load/problems.js';

export interface HistoryOptions {
  /** A folder of earlier runs. This run is added to it, and the reports show the trend. */
  history?: string;
  /** What the history calls this run. Default: the time. */
  label?: string;
}

/** Refuses, before any work is done, a history that the run could not be added to. */
export function prepareHistory({ history, label }: HistoryOptions, out: string): void {
  if (history === undefined) {
    if (label !== undefined)
      throw new SetupError('`--label` names a run in a history; give `--history DIR` too');
    return;
  }
  const folder = resolve(history);
  if (folder === out) throw new SetupError('`--history` needs a folder of its own, not that of the reports');
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.R_OK | constants.W_OK);
  } catch (error) {
    const reason = errorCode(error) ?? errorMessage(error);
    throw new SetupError(
      `\`--history\` needs a folder to write to, and \`${displayPath(folder)}\` is none (${reason})`,
    );
  }
}

/** Records a whole run, and gives the results with the trend. `levels` are those of `[problems]`. */
export function addToHistory(
  results: Results,
  { history, label, denyWarnings }: HistoryOptions & { denyWarnings?: boolean },
  levels: ProblemLevels = {},
): Results {
  if (history === undefined) return results;
  const folder = resolve(history);
  const { records, problems } = readRecords(folder);
  const shortfall = shortfallOf(results);
  if (shortfall) {
    problems.push(
      warningAt(
        { file: folder },
        'unrecorded-run',
        `this run is not added to the history, as it ${shortfall}`,
      ),
    );
  } else {
    // A clock that is behind must not put this run before those that it follows.
    const earliest = Date.parse(records.at(-1)?.time ?? '') + 1 || 0;
    const record = recordOf(results, new Date(Math.max(Date.now(), earliest)), label);
    writeRecord(folder, record);
    records.push(record);
  }
  return withHistory(
    { ...results, problems: [...results.problems, ...settleProblems(problems, levels, denyWarnings)] },
    records,
  );
}

/** The results as they were before `addToHistory`. */
export function withoutHistory(results: Results): Results {
  const problems = results.problems.filter(
    ({ code }) => code !== 'damaged-history' && code !== 'unrecorded-run',
  );
  return { ...withHistory(results, []), problems, history: undefined };
}

function shortfallOf({ partial, filtered, shard, examples }: Results): string | undefined {
  if (partial) return 'was interrupted';
  if (filtered) return 'is filtered';
  if (shard && shard.count > 1) return 'is a shard; give `--history` to `merge`';
  const isReplay = examples.some(({ results }) =>
    Object.values(results).some(({ replay }) => replay !== undefined),
  );
  return isReplay ? 'replays single executions' : undefined;
}
