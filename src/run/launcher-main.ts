// The launcher's own process: see launcher.ts.
import { setMaxListeners } from 'node:events';
import { rm } from 'node:fs/promises';
import { errorMessage } from '../support/errors.js';
import type { Exit } from '../process/command.js';
import { ForkServers } from '../process/fork-server.js';
import type { LauncherReply, LauncherRequest, RunRequest } from './launcher.js';
import { runProcess } from '../process/process.js';

const [scratchFolder] = process.argv.slice(2);
const ending = new AbortController();
const running = new Set<Promise<unknown>>();
setMaxListeners(0, ending.signal);
const forkServers = new ForkServers(ending.signal);

async function serve(request: LauncherRequest): Promise<void> {
  if ('remove' in request) return remove(request.remove);
  const { id } = request;
  const exit = await run(request).catch((error: unknown): Exit => ({
    startError: errorMessage(error),
    output: '',
    seconds: 0,
  }));
  if (!ending.signal.aborted)
    process.send?.({ id, exit } satisfies LauncherReply, undefined, undefined, () => undefined);
}

async function run({ command, memoryBytes, served }: RunRequest): Promise<Exit> {
  const exit = await forkServers.run(served?.command ?? command, served?.confinement);
  return exit ?? runProcess(command, { memoryBytes, signal: ending.signal });
}

/** An example can make its files unremovable. That is no reason to stop. */
function remove(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true }).catch(() => undefined);
}

async function end(): Promise<void> {
  ending.abort();
  await Promise.all(running);
  if (scratchFolder) await remove(scratchFolder);
  process.exit();
}

process.on('message', (request: LauncherRequest) => {
  const work = serve(request).finally(() => running.delete(work));
  running.add(work);
});
for (const event of ['disconnect', 'SIGINT', 'SIGTERM']) process.on(event, () => void end());
if (!process.connected) void end();
