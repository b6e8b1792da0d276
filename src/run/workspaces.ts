import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Workspace } from '../tools/tool.js';
import { type ProcessLimits, runProcess } from './process.js';

/** The scratch folders of one run. */
export class Workspaces {
  private root?: string;
  private count = 0;

  constructor(private readonly limits: ProcessLimits) {}

  async use<T>(action: (workspace: Workspace) => Promise<T>): Promise<T> {
    this.root ??= realpathSync(mkdtempSync(join(tmpdir(), 'bookrunner-')));
    const folder = join(this.root, String(this.count++));
    mkdirSync(folder);
    try {
      return await action({
        folder,
        // Whatever a killed process leaves in its temporary folder then goes with the workspace.
        exec: (command) =>
          runProcess({ cwd: folder, ...command, env: { TMPDIR: folder, ...command.env } }, this.limits),
      });
    } finally {
      remove(folder);
    }
  }

  close(): void {
    if (this.root !== undefined) remove(this.root);
  }
}

function remove(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true });
  } catch {
    // An example can make its files unremovable. That is no reason to lose its result.
  }
}
