import { type Command, Option } from 'commander';
import { Recorder } from '../cache/replay/recorder.js';
import type { RunOptions } from '../pipeline/options.js';
import { type Run, runPipeline } from '../pipeline/run.js';
import { progressDisplay } from '../report/terminal/progress.js';
import { describeJobs, endWithSummary } from './output/end-command.js';
import { ExitCode } from './output/exit-code.js';
import { groupFlags } from './options/help-groups.js';
import { addHistoryOptions } from './options/history.js';
import {
  addBaselineOption,
  addExamples,
  addFilterOption,
  addLoadOptions,
  addSkipOption,
  addToolOptions,
  BOOKS_HELP,
  type LoadFlags,
  loadOptions,
  parseCount,
  parseSeconds,
  parseShard,
  type ToolFlags,
  toolOptions,
} from './options/common.js';
import { passingOutput } from './output/show-output.js';

export type RunFlags = LoadFlags &
  ToolFlags & { watch?: boolean; showOutput?: boolean } & Pick<
    RunOptions,
    | 'includeIgnored'
    | 'jobs'
    | 'timeout'
    | 'batch'
    | 'shard'
    | 'baseline'
    | 'coverage'
    | 'history'
    | 'label'
    | 'reduce'
    | 'updateOutput'
  >;

export function addRunCommand(program: Command): void {
  const command = program
    .command('run', { isDefault: true })
    .description('run the examples and write the reports (the default command)')
    .argument('[book...]', BOOKS_HELP);
  addRunOptions(command).action((books: string[], flags: RunFlags) => run(books, flags));
  addExamples(
    command,
    'run path/to/book',
    'run Cargo.toml --all-features',
    'run nomicon --filter lifetimes.md:39',
    'run --tool rustc --tool kani',
  );
}

export function addRunOptions(command: Command): Command {
  addBaselineOption(addLoadOptions(addToolOptions(addSkipOption(addFilterOption(command)))))
    .option('-j, --jobs <n>', 'how many jobs run at once (default: by the number of cores)', parseCount)
    .option('--timeout <seconds>', 'the limit of each stage (default: 30, 60 and 60)', parseSeconds)
    .option('--no-batch', 'compile each example alone')
    .option('--shard <i/n>', 'run one of n disjoint parts, counted from 1', parseShard)
    .option('--show-output', 'print the warnings and the output of passing examples too')
    .option('--coverage', 'also record which regions of each example are reached')
    .option('--include-ignored', 'run the blocks tagged ignore too, and list those that pass')
    .option('--reduce', 'shrink each failure, and group the gaps by what is left')
    .option('--update-output', 'write what a program printed into its `output` block')
    .addOption(
      new Option('--watch', 'run again after each change').conflicts([
        'reduce',
        'updateOutput',
        'showOutput',
      ]),
    );
  addHistoryOptions(command);
  groupFlags(command);
  return command;
}

export async function run(books: string[], flags: RunFlags, asCargo?: RunOptions['asCargo']): Promise<void> {
  const { jobs, timeout, batch, shard, coverage } = flags;
  const recorder = !asCargo && mayBeReplayed(flags) ? new Recorder() : undefined;
  const interruption = new AbortController();
  // Jobs are in process groups of their own, so the terminal's signals reach them only through us.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => interruption.abort());
  const options: RunOptions = {
    ...loadOptions(books, flags),
    ...toolOptions(flags),
    jobs,
    timeout,
    batch,
    shard,
    baseline: flags.baseline,
    history: flags.history,
    label: flags.label,
    coverage,
    reduce: flags.reduce,
    updateOutput: flags.updateOutput,
    includeIgnored: flags.includeIgnored,
    asCargo,
    signal: interruption.signal,
  };
  if (flags.watch) return (await import('./watch.js')).watch(options);

  const display = progressDisplay(process.stderr);
  try {
    const outcome = await runPipeline({
      ...options,
      onProgress: (progress) => display.update(progress),
    }).finally(() => display.close());
    if (flags.showOutput) for (const line of passingOutput(outcome.results)) console.log(line);
    const note = describeJobs(outcome.jobs, process.uptime());
    await endWithSummary(
      outcome.results,
      flags.out,
      [...describeRemembered(outcome.rememberedTimeouts), note].join('\n'),
    );
    if (!outcome.results.partial) recorder?.save(note, describeReplay(outcome.jobs), outcome.cacheLimitBytes);
  } catch (error) {
    // Reading the books can take minutes when it builds a package. What it then reports is only that we ended it.
    if (!interruption.signal.aborted) throw error;
    console.error('Interrupted before any example ran.');
    process.exitCode = ExitCode.interrupted;
  }
}

function describeRemembered(timeouts: number): string[] {
  if (timeouts === 0) return [];
  const subject = timeouts === 1 ? '1 expected timeout was' : `${timeouts} expected timeouts were`;
  return [`${subject} remembered from an earlier run; \`--no-cache\` waits again.`];
}

/** The other runs write more than reports, or do work whose inputs the result cache does not know. */
function mayBeReplayed({ cache, watch, history, reduce, coverage, updateOutput }: RunFlags): boolean {
  const doesMore = watch || history !== undefined || reduce || coverage || updateOutput;
  return cache !== false && !doesMore && process.env.GITHUB_ACTIONS !== 'true';
}

/** The line of `describeJobs` for the same run with every result cached, split where its duration goes. */
function describeReplay({ cached, batched, alone }: Run['jobs']): [string, string] {
  const line = describeJobs({ cached: cached + batched + alone, batched: 0, alone: 0 }, 0);
  const [before = '', after = ''] = line.split('0.0');
  return [before, after];
}
