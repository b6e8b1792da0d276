// Gives each job a scratch folder and a way to start processes.
import { mkdirSync, mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Workspace } from '../tools/tool.js';
import { Launcher } from './launcher.js';

/** The scratch folders of one run, and the processes in them. */
export class Workspaces {
  private readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'bookrunner-')));
  private readonly launcher: Launcher;
  private count = 0;

  constructor(
    memoryBytes: number,
    private readonly cacheFolder?: string,
  ) {
    this.launcher = new Launcher(this.root, memoryBytes);
  }

  async use<T>(action: (workspace: Workspace) => Promise<T>): Promise<T> {
    const folder = join(this.root, String(this.count++));
    mkdirSync(folder);
    try {
      return await action({
        folder,
        runFolder: this.root,
        cacheFolder: this.cacheFolder,
        // Whatever a killed process leaves in its temporary folder then goes with the workspace.
        exec: (command) =>
          this.launcher.run({
            ...command,
            cwd: command.cwd ?? folder,
            env: { TMPDIR: folder, ...command.env },
          }),
      });
    } finally {
      this.launcher.remove(folder);
    }
  }

  /** Ends every process and removes every folder. */
  close(): Promise<void> {
    return this.launcher.close();
  }
}
