import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { type Confinement, endingOfCommand } from '../sandbox/bubblewrap.js';
import { currentSandbox, inSandbox } from '../sandbox/current.js';
import { SetupError } from '../support/errors.js';
import { PACKAGE_ROOT } from '../support/package.js';
import type { Command, Exit } from '../process/command.js';

export interface RunRequest {
  id: number;
  command: Command & { cwd: string };
  memoryBytes: number;
  /** Under the sandbox: the unconfined command for a fork server, and the sandbox that the server runs in. */
  served?: { command: Command & { cwd: string }; confinement: Confinement };
}

export type LauncherRequest = RunRequest | { remove: string };

export interface LauncherReply {
  id: number;
  exit: Exit;
}

/**
 * Starts jobs through a small process of its own. Node forks itself for every process it starts, at a cost that
 * grows with its memory; and a launcher that outlives us can end the jobs even after `kill -9`.
 */
export class Launcher {
  private readonly child;
  private readonly waiting = new Map<
    number,
    { resolve: (exit: Exit) => void; reject: (error: Error) => void }
  >();
  private readonly ended: Promise<unknown>;
  private nextId = 0;

  /** The launcher removes `scratchFolder` when it ends. */
  constructor(
    private readonly scratchFolder: string,
    private readonly memoryBytes: number,
  ) {
    this.child = fork(join(PACKAGE_ROOT, 'dist/bin/launcher.js'), [scratchFolder], {
      execArgv: ['--max-semi-space-size=1', '--single-threaded', '--no-opt'],
      // Each job brings its own variables. Some of the user's, such as NODE_EXTRA_CA_CERTS, slow down Node's start.
      env: { PATH: process.env.PATH },
      detached: true,
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.child.on('message', ({ id, exit }: LauncherReply) => {
      this.waiting.get(id)?.resolve(exit);
      this.waiting.delete(id);
    });
    this.ended = once(this.child, 'exit')
      .catch(() => undefined)
      .then(() => this.waiting.forEach(({ reject }) => reject(endedError())));
  }

  async run(command: Command & { cwd: string }): Promise<Exit> {
    const sandbox = currentSandbox();
    if (!sandbox) return this.request({ command });
    const { scratchFolder } = this;
    // A server outlives its jobs, and so writes to all their folders. It runs none of their code.
    const served =
      command.forkServer === undefined
        ? undefined
        : {
            command,
            confinement: sandbox.prepare({ ...command, cwd: scratchFolder, writable: [scratchFolder] })[1],
          };
    const alone = { ...command, forkServer: undefined, readable: [scratchFolder] };
    return endingOfCommand(await inSandbox(alone, (confined) => this.request({ command: confined, served })));
  }

  private request(request: Pick<RunRequest, 'command' | 'served'>): Promise<Exit> {
    return new Promise((resolve, reject) => {
      if (!this.child.connected) throw endedError();
      const id = this.nextId++;
      this.waiting.set(id, { resolve, reject });
      this.send({ ...request, id, memoryBytes: this.memoryBytes });
    });
  }

  /** Removes a folder in the background. */
  remove(folder: string): void {
    this.send({ remove: folder });
  }

  /** Ends every process that is still running. Their calls of `run` reject. */
  async close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    await this.ended;
  }

  private send(request: LauncherRequest): void {
    // A failure to send means that the launcher has ended, which `ended` reports.
    if (this.child.connected) this.child.send(request, () => undefined);
  }
}

function endedError(): Error {
  return new SetupError('the process that starts the jobs was ended, perhaps by an example');
}
