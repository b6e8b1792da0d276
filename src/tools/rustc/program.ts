import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Environment } from '../../config/environment.js';
import { capOutput } from '../../support/capped-output.js';
import { PARSED_OUTPUT_BYTES, SOURCE_FILE, verdictOfUnfinished } from '../common/exit.js';
import { verdictOfProgram } from '../common/program-verdict.js';
import type { Job, ToolStage, Workspace } from '../tool.js';

// AddressSanitizer ends with forty lines that would push its finding out of sight.
export const SHADOW_MEMORY_DUMP = /^Shadow bytes around the buggy address:\n[^]*?==ABORTING\n/m;

/** Runs the built program in the book's working folder, or an empty one. `file` is rustc's name for the source. */
export async function runProgram(
  job: Job,
  { program, env, file }: { program: string; env: Environment; file: string },
  workspace: Workspace,
): Promise<ToolStage> {
  const empty = join(workspace.folder, 'run');
  mkdirSync(empty, { recursive: true });
  const timeoutSeconds = job.timeouts.verify;
  const [first = program, ...args] = [...(job.crates?.runner ?? []), program];
  const exit = await workspace.exec({
    program: first,
    args,
    env: { ...env, TMPDIR: empty },
    cwd: job.workingDir?.path ?? empty,
    writable: [empty],
    timeoutSeconds,
    isExample: true,
    ...(job.wantsStdout && { splitsOutput: true, keepBytes: PARSED_OUTPUT_BYTES }),
  });
  const output = exit.output.replaceAll(file, SOURCE_FILE).replace(SHADOW_MEMORY_DUMP, '');
  const verdict =
    verdictOfUnfinished(exit, timeoutSeconds) ?? verdictOfProgram({ ...exit, output }, job.example.source);
  const printed = job.wantsStdout && { output: capOutput(output), stdout: exit.stdout };
  return { stage: 'verify', ...verdict, seconds: exit.seconds, output, ...printed };
}
