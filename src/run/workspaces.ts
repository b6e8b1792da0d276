// Gives each job a scratch folder and a way to start processes.
import { accessSync, constants, mkdirSync, mkdtempSync, realpathSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ignoreFolder } from '../cache/replay/recording.js';
import { errorCode, SetupError } from '../support/errors.js';
import { isInside } from '../support/paths.js';
import type { Workspace } from '../tools/tool.js';
import { Launcher } from './launcher.js';

/** The scratch folders of one run, and the processes in them. */
export class Workspaces {
  private readonly root = makeScratchFolder();
  private readonly launcher: Launcher;
  private count = 0;

  constructor(
    memoryBytes: number,
    private readonly cacheFolder?: string,
  ) {
    this.launcher = new Launcher(this.root, memoryBytes);
  }

  async use<T>(action: (workspace: Workspace) => Promise<T>): Promise<T> {
    const workspace = this.open();
    try {
      return await action(workspace);
    } finally {
      this.remove(workspace);
    }
  }

  /** A workspace that lasts until `remove` or `close`. */
  open(): Workspace {
    const folder = join(this.root, String(this.count++));
    mkdirSync(folder);
    return {
      folder,
      runFolder: this.root,
      cacheFolder: this.cacheFolder,
      exec: async (command) => {
        // Whatever a killed process leaves in its temporary folder then goes with the workspace.
        const env = { TMPDIR: folder, ...command.env };
        const exit = await this.launcher.run({
          writable: [folder],
          ...command,
          cwd: command.cwd ?? folder,
          env,
        });
        if (exit.startError !== undefined && isInside(command.program, this.root)) refuseNoexec(this.root);
        return exit;
      },
    };
  }

  remove({ folder }: Workspace): void {
    this.launcher.remove(folder);
  }

  /** Ends every process and removes every folder. */
  close(): Promise<void> {
    return this.launcher.close();
  }
}

function makeScratchFolder(): string {
  try {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'bookrunner-')));
    ignoreFolder(folder);
    return folder;
  } catch (error) {
    throw unfitTemporaryFolder(`cannot be written (${errorCode(error)})`);
  }
}

function refuseNoexec(folder: string): void {
  const probe = join(folder, 'probe');
  writeFileSync(probe, '', { mode: 0o700 });
  try {
    accessSync(probe, constants.X_OK);
  } catch {
    throw unfitTemporaryFolder('lets no program start, as when it is mounted `noexec`');
  }
}

function unfitTemporaryFolder(fault: string): SetupError {
  return new SetupError(`the temporary folder \`${tmpdir()}\` ${fault}; set \`TMPDIR\` to another`);
}
