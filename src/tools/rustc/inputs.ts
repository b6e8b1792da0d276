// Finds the files that a result depends on, from rustc's dep-info. Environment variables are already in the cache key.
import { isAbsolute, join } from 'node:path';
import type { StageRun } from '../../model/stage.js';
import { readDepInfo } from '../../rust/dep-info.js';
import type { Attempt, Workspace } from '../tool.js';

const DEP_INFO_FILE = 'inputs.d';

export const EMIT_DEP_INFO = `dep-info=${DEP_INFO_FILE}`;

// A module has no file, or two. The dep-info then lists neither.
const MODULE_FILE_ERRORS = ['E0583', 'E0761'];

/** The files that rustc read. If `mayReadFiles` is false the code names no file, so a missing dep-info is harmless. */
export function inputsOf(
  stages: readonly StageRun[],
  { folder }: Workspace,
  mayReadFiles: boolean,
): Attempt['inputs'] {
  const read = readDepInfo(join(folder, DEP_INFO_FILE))?.filter((path) => isAbsolute(path));
  if (!mayReadFiles) return read;
  // A macro's error has no code, and may be about a missing file, which the dep-info would not list.
  const mayLackFile = stages.some(({ diagnostics = [] }) =>
    diagnostics.some(({ level, code }) => level === 'error' && (!code || MODULE_FILE_ERRORS.includes(code))),
  );
  return mayLackFile || !read ? 'unknown' : read;
}
