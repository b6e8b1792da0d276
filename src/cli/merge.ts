import { resolve } from 'node:path';
import type { Command } from 'commander';
import { NO_CACHE } from '../cache/cache.js';
import {
  addToHistory,
  type HistoryOptions,
  prepareHistory,
  withoutHistory,
} from '../pipeline/output/history.js';
import { writeReports } from '../pipeline/output/write-reports.js';
import { pointCommandsAt } from '../pipeline/output/command-paths.js';
import { withHome } from '../report/wording/home.js';
import { assess } from '../results/assess.js';
import { changesSince } from '../results/compare/changes.js';
import { mergeResults } from '../results/merge.js';
import { readBaseline, readResults } from '../results/read.js';
import { resolveArgument } from '../support/paths.js';
import { endWithSummary } from './output/end-command.js';
import { addHistoryOptions } from './options/history.js';
import { addBaselineOption, addExamples, addOutOption } from './options/common.js';

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('join shards or tools, and write the reports')
    .argument('<results...>', 'results.json files, or their folders');
  addHistoryOptions(addBaselineOption(addOutOption(command))).action(merge);
  addExamples(command, 'merge shard-*/results.json --out reports');
}

async function merge(
  files: string[],
  flags: HistoryOptions & { out?: string; baseline?: string },
): Promise<void> {
  const out = resolve(flags.out ?? 'reports');
  prepareHistory(flags, out);
  let results = mergeResults(
    files.map((name) => ({
      name,
      results: pointCommandsAt(withHome(readResults(resolveArgument(name))), out),
    })),
  );
  if (flags.baseline !== undefined) results.changes = changesSince(readBaseline(flags.baseline), results);
  results = assess(results);
  // A single file's history is still valid, and is kept so that its reports can be regenerated.
  if (files.length > 1 || flags.history !== undefined) results = addToHistory(withoutHistory(results), flags);
  await writeReports(out, results, NO_CACHE);
  await endWithSummary(results, flags.out);
}
