import { vi } from 'vitest';
import { loadProject } from '../../src/pipeline/load.js';
import type { RunOptions } from '../../src/pipeline/options.js';
import { selectExamples } from '../../src/pipeline/load/select.js';
import type { Project } from '../helpers/project.js';

export async function inFolderOf<T>(project: Project, action: () => Promise<T>) {
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(project.folder);
  return action().finally(() => cwd.mockRestore());
}

/** Reads books in this process, as the command would in the project's folder. */
export const loadIn = (project: Project, options: RunOptions = {}) =>
  inFolderOf(project, async () => {
    const loaded = await loadProject({ cache: false, ...options });
    const examples = loaded.examples.length > 0 ? selectExamples(loaded, options.filters) : [];
    return {
      ...loaded,
      examples,
      ids: examples.map(({ id }) => id),
      /** Each problem as `file:line code`. */
      codes: loaded.problems.map(({ file, line, code }) => `${file}:${line} ${code}`),
    };
  });
