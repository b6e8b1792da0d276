// Runs the built examples of a batch through its `main`, which is `supervisor.rs`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../../../config/environment.js';
import type { StageRun } from '../../../model/stage.js';
import { capOutput } from '../../../support/capped-output.js';
import { CRATE_NAME, SOURCE_FILE } from '../../common/exit.js';
import { verdictOfProgram } from '../../common/program-verdict.js';
import type { Job, Workspace } from '../../tool.js';
import { moduleFile, UNWINDING_TRIAL } from './crate.js';
import { UNWOUND_CODE } from './unwinding.js';

/** A slower example holds up those behind it, so it is ended and rerun alone with its whole timeout. */
export const SECONDS_IN_BATCH = 2;

/** The verify stage of each example that went as expected, by its place in `jobs`. */
export async function runExamples(
  jobs: readonly Job[],
  env: Environment,
  workspace: Workspace,
): Promise<Map<number, StageRun>> {
  const { folder } = workspace;
  const { timeouts, workingDir } = jobs[0] ?? {};
  const limit = timeouts?.verify ?? 0;
  writeFileSync(join(folder, 'working-dir'), workingDir?.path ?? '');
  const { output } = await workspace.exec({
    program: join(folder, CRATE_NAME),
    args: [],
    env,
    timeoutSeconds: limit + SECONDS_IN_BATCH,
    isExample: true,
  });

  const runs = new Map<number, StageRun>();
  for (const match of output.matchAll(/^(\d+) (\d+) (\d+)\n/gm)) {
    const [number = 0, status = 0, microseconds = 0] = match.slice(1).map(Number);
    if (number === UNWINDING_TRIAL && status !== UNWOUND_CODE * 256) return new Map();
    const [job, file, seconds] = [jobs[number], join(folder, `${number}.out`), microseconds / 1e6];
    const wasSignalled = status % 256 !== 0;
    if (!job || wasSignalled || seconds >= limit || !existsSync(file)) continue;
    const printed = capOutput(readFileSync(file)).replaceAll(moduleFile(number), SOURCE_FILE);
    const verdict = verdictOfProgram({ code: status / 256, output: printed, seconds }, job.example.source);
    if (job.expectation.kind === 'panic' ? verdict.panicked : verdict.status === 'success') {
      runs.set(number, { stage: 'verify', ...verdict, seconds, output: printed });
    }
  }
  return runs;
}
