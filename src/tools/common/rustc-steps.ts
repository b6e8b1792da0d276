import type { Environment } from '../../config/environment.js';
import type { HarnessResult } from '../../model/harness.js';
import type { Stage, StageRun } from '../../model/stage.js';
import type { Job, Workspace } from '../tool.js';

/** The parts of the built-in rustc tool that a custom tool uses through `{rustc-args}`. */
export interface RustcSteps {
  /** Identifies the compiler. Part of the custom tool's cache key. */
  identity: string;
  argumentsOf(job: Job, stage: Stage): string[];
  environmentOf(job: Job): Environment;
  /** Provides the harness runtime that the arguments name. Returns a failed stage if that is not possible. */
  prepare(job: Job, workspace: Workspace): Promise<StageRun | undefined>;
  /** Runs the proof harnesses of a program that was built with the arguments. */
  runHarnesses(
    job: Job,
    built: { program: string; env: Environment; file: string },
    workspace: Workspace,
  ): Promise<{ stage: StageRun; harnesses: HarnessResult[]; isRepeatable: boolean }>;
}
