import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable, Writable } from 'node:stream';
import { endingOfCommand } from '../sandbox/bubblewrap.js';
import { currentSandbox, inSandbox } from '../sandbox/current.js';
import { CappedOutput } from '../support/capped-output.js';
import { errorMessage } from '../support/errors.js';
import type { Command, Exit } from './command.js';
import { memoryOfGroup } from './memory.js';

export interface ProcessLimits {
  memoryBytes: number;
  signal?: AbortSignal;
}

const MAX_OUTPUT_BYTES = 64 * 1024 * 1024;
const MEMORY_POLL_MS = 100;
// How long output may go on after the process has ended. Only a child that left the group holds the pipes open.
const PIPE_GRACE_MS = 500;

/** Runs a command in its own process group, and kills the whole group before returning. */
export async function runProcess(command: Command & { cwd: string }, limits: ProcessLimits): Promise<Exit> {
  if (!currentSandbox()) return runAsGiven(command, limits);
  return endingOfCommand(await inSandbox(command, (confined) => runAsGiven(confined, limits)));
}

async function runAsGiven(command: Command & { cwd: string }, limits: ProcessLimits): Promise<Exit> {
  limits.signal?.throwIfAborted();
  const started = performance.now();
  const child = await start(command).catch(errorMessage);
  if (typeof child === 'string') return { startError: child, output: '', seconds: 0 };
  const { pid } = child;

  const output = new CappedOutput(command.keepBytes);
  let stoppedFor: Exit['stoppedFor'];
  let seconds = 0;
  const endGroup = (): void => killGroup(pid);
  const stop = (reason: Exit['stoppedFor']): void => {
    stoppedFor ??= reason;
    endGroup();
  };
  const streams = [child.stdout, child.stderr];
  const apart = command.splitsOutput ? streams.map(() => new CappedOutput(command.keepBytes)) : [];
  for (const [index, stream] of streams.entries()) {
    stream.on('data', (chunk: Buffer) => {
      output.add(chunk);
      apart[index]?.add(chunk);
      if (output.totalBytes > MAX_OUTPUT_BYTES) stop('output');
    });
  }

  const { mark, memoryBytes = limits.memoryBytes } = command;
  let secondsToMark: number | undefined;
  let timeout = setTimeout(() => stop('timeout'), command.timeoutSeconds * 1000);
  if (mark) {
    whenPrinted(child.stdout, mark.text, () => {
      secondsToMark = seconds || (performance.now() - started) / 1000;
      clearTimeout(timeout);
      // The last output may arrive after the process has ended.
      if (seconds === 0) timeout = setTimeout(() => stop('timeout'), mark.timeoutSeconds * 1000);
    });
  }
  const watchMemory = (): void => {
    if ((!mark || secondsToMark !== undefined) && memoryOfGroup(pid) > memoryBytes) stop('memory');
  };
  const memoryPoll = command.isExample ? setInterval(watchMemory, MEMORY_POLL_MS) : undefined;
  let grace: NodeJS.Timeout | undefined;
  limits.signal?.addEventListener('abort', endGroup);
  child.once('exit', () => {
    seconds = (performance.now() - started) / 1000;
    clearTimeout(timeout);
    clearInterval(memoryPoll);
    endGroup();
    grace = setTimeout(
      () => setImmediate(() => streams.forEach((stream) => stream.destroy())),
      PIPE_GRACE_MS,
    );
  });

  const [code, signal] = (await once(child, 'close')) as [number | null, string | null];
  clearTimeout(grace);
  limits.signal?.removeEventListener('abort', endGroup);
  const [stdout, stderr] = apart.map(String);
  return {
    code: code ?? undefined,
    signal: signal ?? undefined,
    stoppedFor,
    output: output.toString(),
    stdout,
    stderr,
    seconds,
    secondsToMark,
  };
}

type Child = ChildProcessByStdio<Writable | null, Readable, Readable> & { pid: number };

/** Uses `spawn` directly: execa is slow to load, and adds overhead to each of a run's many processes. */
async function start({ program, args, cwd, env, input }: Command): Promise<Child> {
  const stdin = input === undefined ? 'ignore' : 'pipe';
  const child = spawn(program, args, { cwd, env, detached: true, stdio: [stdin, 'pipe', 'pipe'] });
  if (child.pid === undefined) await once(child, 'spawn');
  // The child may exit without reading its input.
  child.stdin?.on('error', () => undefined).end(input);
  return child as Child;
}

function whenPrinted(stream: Readable, text: string, act: () => void): void {
  let recent = '';
  stream.on('data', function look(chunk: Buffer) {
    recent = recent.slice(-text.length) + chunk.toString('latin1');
    if (!recent.includes(text)) return;
    stream.off('data', look);
    act();
  });
}

export function killGroup(group: number): void {
  try {
    process.kill(-group, 'SIGKILL');
  } catch {
    // The group has already exited.
  }
}
