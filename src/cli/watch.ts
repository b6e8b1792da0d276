import type { RunOptions } from '../pipeline/options.js';
import { type WatchListener, watchPipeline } from '../pipeline/watch.js';
import { colors } from '../report/terminal/colors.js';
import { editedLines, verdictLines } from '../report/terminal/edited.js';
import { someOf } from '../report/terminal/places.js';
import { type ProgressDisplay, progressDisplay } from '../report/terminal/progress.js';
import { renderSummary } from '../report/terminal/summary.js';
import { plainLine } from '../report/wording/plain-text.js';
import type { Results } from '../results/schema.js';
import { displayPath } from '../support/paths.js';
import { describeError, describeJobs, describeReport } from './output/end-command.js';
import { ExitCode } from './output/exit-code.js';

// Clears the screen, but not the scrollback.
const CLEAR_SCREEN = '\x1b[2J\x1b[H';
const NAMED_FILES = 3;

/** `run --watch`. Returns only when interrupted. */
export async function watch(options: RunOptions): Promise<void> {
  const isTerminal = process.stdout.isTTY && process.env.TERM !== 'dumb';
  const faults = new Set<string>();
  let display: ProgressDisplay | undefined;
  let previous: Results | undefined;
  let heading = '';
  let started = 0;
  let hasReport = false;

  function resetDisplay(isWanted = false): void {
    display?.close();
    // In a log, ten lines of progress after every save would bury the verdicts.
    display = isWanted && (process.stderr.isTTY || !previous) ? progressDisplay(process.stderr) : undefined;
  }

  const listener: WatchListener = {
    onStart(changed) {
      resetDisplay(true);
      started = performance.now();
      faults.clear();
      if (changed.length === 0) return;
      const names = plainLine(someOf(changed.map(displayPath), NAMED_FILES));
      heading = `${isTerminal ? CLEAR_SCREEN : '\n'}Changed: ${names}`;
      console.log(heading);
    },
    onVerdict(example, book) {
      resetDisplay(true);
      const lines = verdictLines({ books: [book], tools: previous?.tools ?? [] }, example);
      for (const line of lines) console.log(`  ${line}`);
    },
    onResults(results, jobs) {
      resetDisplay();
      // The verdicts are printed again at the end, where a long summary cannot push them off the screen.
      if (heading) console.log(isTerminal ? `${heading}\n` : '');
      const edited = previous ? editedLines(previous, results) : [];
      const note = describeJobs(jobs, (performance.now() - started) / 1000);
      console.log([renderSummary(results), ...edited, note].join('\n'));
      [previous, hasReport] = [results, true];
    },
    onError(error) {
      resetDisplay();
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
  };
  await watchPipeline({ ...options, onProgress: (progress) => display?.update(progress) }, listener);
  resetDisplay();
  process.exitCode = ExitCode.interrupted;
}
