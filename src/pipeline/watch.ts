// `--watch`: runs the pipeline again after each change to what it read.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeExample } from '../results/judge/assemble.js';
import type { ExampleResult, Results } from '../results/schema.js';
import { displayPath } from '../support/paths.js';
import { textFileReads } from '../support/text-file.js';
import type { RunOptions } from './options.js';
import { type Run, runPipeline } from './run.js';
import { HeadStart } from './watch/head-start.js';
import { Inputs } from './watch/inputs.js';
import type { WatcherEvents } from './watch/watcher.js';

export interface WatchListener extends Pick<WatcherEvents, 'onFault'> {
  /** `changed` is empty for the first run. */
  onStart(changed: string[]): void;
  /** An edited example with its result under one tool, ahead of the whole run's. */
  onVerdict(example: ExampleResult, book: Results['books'][number]): void;
  /** Is called before the reports are written, which can outlast a small run. An outdated run skips the call. */
  onResults(results: Results, jobs: Run['jobs']): void;
  onError(error: unknown): void;
  /** The reports are written, or the run has failed. */
  onIdle(): void;
}

// An editor's save causes several events, and for a moment the file may be empty or gone.
const SETTLE_MS = 15;

/** Runs until `options.signal` ends it. */
export async function watchPipeline(options: RunOptions, listener: WatchListener): Promise<void> {
  const changed = new Set<string>();
  let changes = 0;
  let outdated = new AbortController();
  const inputs = new Inputs(options, {
    onFault: listener.onFault,
    onChange(path) {
      changed.add(path);
      changes++;
      outdated.abort();
    },
  });
  const headStart = new HeadStart();
  const onRead = (path: unknown): void => inputs.noteRead(String(path));
  const onEnd = (): void => outdated.abort();
  textFileReads.subscribe(onRead);
  options.signal?.addEventListener('abort', onEnd);
  try {
    while (!options.signal?.aborted) {
      const { signal } = (outdated = new AbortController());
      listener.onStart([...changed]);
      changed.clear();
      await runOnce({ ...options, signal }, inputs, headStart, listener);
      if (!signal.aborted) {
        headStart.warmUp();
        listener.onIdle();
        if (!signal.aborted) await once(signal, 'abort');
      }
      for (let seen = -1; seen < changes && !options.signal?.aborted;) {
        seen = changes;
        await sleep(SETTLE_MS);
      }
    }
  } finally {
    textFileReads.unsubscribe(onRead);
    options.signal?.removeEventListener('abort', onEnd);
    inputs.close();
    await headStart.close();
  }
}

async function runOnce(
  options: RunOptions & { signal: AbortSignal },
  inputs: Inputs,
  headStart: HeadStart,
  listener: WatchListener,
): Promise<void> {
  const { signal } = options;
  let run: Run | undefined;
  inputs.beginRun();
  try {
    run = await runPipeline(options, {
      onLoad(project) {
        inputs.addProject(project);
        signal.throwIfAborted();
      },
      onSchedule: ({ memoryBytes, cache }) => headStart.expect(memoryBytes, cache.folder),
      takeWorkspaces: () => headStart.takeWorkspaces(),
      urgentAmong: (tasks) => headStart.urgentAmong(tasks),
      onUrgentResult({ example, tool }, result) {
        if (signal.aborted) return;
        const { name, source, folder } = example.book;
        const described = { ...describeExample(example), results: { [tool.name]: result } };
        listener.onVerdict(described, { name, source, folder: displayPath(folder) });
      },
      onResults(results, jobs) {
        signal.throwIfAborted();
        headStart.settle();
        listener.onResults(results, jobs);
      },
    });
  } catch (error) {
    if (!signal.aborted) listener.onError(error);
  }
  inputs.endRun(run?.inputs);
}
