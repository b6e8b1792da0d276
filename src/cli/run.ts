import type { Command } from 'commander';
import type { RunOptions } from '../pipeline/options.js';
import { runPipeline } from '../pipeline/run.js';
import { progressDisplay } from '../report/terminal/progress.js';
import { endWithSummary } from './end-command.js';
import {
  addBaselineOption,
  addExamples,
  addFilterOption,
  addLoadOptions,
  addToolOptions,
  BOOKS_HELP,
  type LoadFlags,
  loadOptions,
  parseCount,
  parseSeconds,
  parseShard,
  type ToolFlags,
  toolOptions,
} from './options.js';

type RunFlags = LoadFlags &
  ToolFlags &
  Pick<RunOptions, 'jobs' | 'timeout' | 'batch' | 'shard' | 'baseline' | 'coverage'>;

export function addRunCommand(program: Command): void {
  const command = program
    .command('run', { isDefault: true })
    .description('run the examples and write the reports (the default command)')
    .argument('[book...]', BOOKS_HELP);
  addBaselineOption(addLoadOptions(addToolOptions(addFilterOption(command))))
    .option('--jobs <n>', 'how many jobs run at once (default: the number of cores)', parseCount)
    .option('--timeout <seconds>', 'the limit of each stage (default: 30, 60 and 60)', parseSeconds)
    .option('--no-batch', 'compile each example alone')
    .option('--shard <i/n>', 'run one of n disjoint parts, counted from 1', parseShard)
    .option('--coverage', 'also record which regions of each example are reached')
    .action(run);
  addExamples(
    command,
    'run path/to/book',
    'run nomicon --filter lifetimes.md:39',
    'run --tool rustc --tool kani',
  );
}

async function run(books: string[], flags: RunFlags): Promise<void> {
  const { jobs, timeout, batch, shard, coverage } = flags;
  const interruption = new AbortController();
  // Jobs are in process groups of their own, so the terminal's signals reach them only through us.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interruption.abort());
  const display = progressDisplay(process.stderr);

  const outcome = await runPipeline({
    ...loadOptions(books, flags),
    ...toolOptions(flags),
    jobs,
    timeout,
    batch,
    shard,
    baseline: flags.baseline,
    coverage,
    signal: interruption.signal,
    onProgress: (progress) => display.update(progress),
  }).finally(() => display.close());

  const { cached, batched, alone } = outcome.jobs;
  const note = `Finished in ${process.uptime().toFixed(1)} s: ${cached} cached, ${batched} batched, ${alone} alone.`;
  await endWithSummary(outcome.results, flags.out, note);
}
