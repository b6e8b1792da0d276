import { resolve } from 'node:path';
import type { Command } from 'commander';
import { NO_CACHE } from '../cache/cache.js';
import { writeReports } from '../pipeline/output/write-reports.js';
import { pointCommandsAt } from '../pipeline/output/command-paths.js';
import { changesSince } from '../results/compare/changes.js';
import { mergeResults } from '../results/merge.js';
import { readBaseline, readResults } from '../results/read.js';
import { resolveArgument } from '../support/paths.js';
import { endWithSummary } from './end-command.js';
import { addBaselineOption, addExamples, addOutOption } from './options.js';

export function addMergeCommand(program: Command): void {
  const command = program
    .command('merge')
    .description('join shards or tools, and write the reports')
    .argument('<results...>', 'results.json files, or their folders');
  addBaselineOption(addOutOption(command)).action(merge);
  addExamples(command, 'merge shard-*/results.json --out reports');
}

async function merge(files: string[], flags: { out?: string; baseline?: string }): Promise<void> {
  const out = resolve(flags.out ?? 'reports');
  const results = mergeResults(
    files.map((name) => ({ name, results: pointCommandsAt(readResults(resolveArgument(name)), out) })),
  );
  if (flags.baseline !== undefined) results.changes = changesSince(readBaseline(flags.baseline), results);
  await writeReports(out, results, NO_CACHE);
  await endWithSummary(results, flags.out);
}
