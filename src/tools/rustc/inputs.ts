// The files that a result depends on, as the compiler names them. It sees no variable that is not in the cache's key.
import { isAbsolute, join } from 'node:path';
import type { StageRun } from '../../model/stage.js';
import { readDepInfo } from '../../rust/dep-info.js';
import type { Attempt, Workspace } from '../tool.js';

const DEP_INFO_FILE = 'inputs.d';

/** What to add to `--emit`. */
export const EMIT_DEP_INFO = `dep-info=${DEP_INFO_FILE}`;

const MISSING_MODULE = 'E0583';

/** With `mayReadFiles` false, the code has no way to name a file, and rustc may stop before it lists any. */
export function inputsOf(
  stages: readonly StageRun[],
  { folder }: Workspace,
  mayReadFiles: boolean,
): Attempt['inputs'] {
  const read = readDepInfo(join(folder, DEP_INFO_FILE))?.filter((path) => isAbsolute(path));
  if (!mayReadFiles) return read;
  // An error from a macro has no code. It may be for want of a file, which no list of the files read would show.
  const mayLackFile = stages.some(({ diagnostics = [] }) =>
    diagnostics.some(({ level, code = MISSING_MODULE }) => level === 'error' && code === MISSING_MODULE),
  );
  return mayLackFile || !read ? 'unknown' : read;
}
