import type { RunOptions } from '../pipeline/options.js';
import { watchPipeline } from '../pipeline/watch.js';
import { colors } from '../report/terminal/colors.js';
import { editedLines } from '../report/terminal/edited.js';
import { type ProgressDisplay, progressDisplay } from '../report/terminal/progress.js';
import { renderSummary } from '../report/terminal/summary.js';
import { plainLine } from '../report/wording/plain-text.js';
import type { Results } from '../results/schema.js';
import { displayPath } from '../support/paths.js';
import { describeError, describeJobs, describeReport } from './end-command.js';
import { ExitCode } from './exit-code.js';

// It leaves the scrollback alone.
const CLEAR_SCREEN = '\x1b[2J\x1b[H';
const NAMED_FILES = 3;

/** `run --watch`. It ends only by an interruption. */
export async function watch(options: RunOptions): Promise<void> {
  const isTerminal = process.stdout.isTTY && process.env.TERM !== 'dumb';
  let display: ProgressDisplay | undefined;
  let previous: Results | undefined;
  let started = 0;
  let hasReport = false;
  const faults = new Set<string>();
  const closeDisplay = (): void => {
    display?.close();
    display = undefined;
  };

  await watchPipeline(
    { ...options, onProgress: (progress) => display?.update(progress) },
    {
      onStart(changed) {
        closeDisplay();
        started = performance.now();
        faults.clear();
        const more = changed.length > NAMED_FILES ? ` and ${changed.length - NAMED_FILES} more` : '';
        const names = plainLine(changed.slice(0, NAMED_FILES).map(displayPath).join(', '));
        if (changed.length > 0) console.log(`${isTerminal ? CLEAR_SCREEN : '\n'}Changed: ${names}${more}\n`);
        // In a log, ten lines of progress after every save would bury the verdicts.
        if (process.stderr.isTTY || !previous) display = progressDisplay(process.stderr);
      },
      onResults(results, jobs) {
        closeDisplay();
        const edited = previous ? editedLines(previous, results) : [];
        const note = describeJobs(jobs, (performance.now() - started) / 1000);
        console.log([renderSummary(results), ...edited, note].join('\n'));
        [previous, hasReport] = [results, true];
      },
      onError(error) {
        closeDisplay();
        console.error(describeError(error));
        hasReport = false;
      },
      onIdle() {
        if (hasReport) console.log(describeReport(options.out));
        for (const fault of faults) console.error(fault);
        console.log(colors.dim('Watching for changes. Ctrl-C ends it.'));
      },
      onFault(folder, code) {
        const remedy = code === 'ENOSPC' || code === 'EMFILE' ? "; raise the system's limit on watches" : '';
        const where = remedy ? 'some folders' : `\`${plainLine(displayPath(folder))}\``;
        faults.add(`${colors.yellow('warning')}: changes in ${where} will be missed (${code})${remedy}`);
      },
    },
  );
  closeDisplay();
  process.exitCode = ExitCode.interrupted;
}
