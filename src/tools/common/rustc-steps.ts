import type { Environment } from '../../config/environment.js';
import type { HarnessResult } from '../../model/harness.js';
import type { Stage, StageRun } from '../../model/stage.js';
import type { Job, Workspace } from '../tool.js';

/** The parts of the built-in rustc that a tool of commands borrows through `{rustc-args}`. */
export interface RustcSteps {
  /** Differs between any two compilers. */
  identity: string;
  argumentsOf(job: Job, stage: Stage): string[];
  environmentOf(job: Job): Environment;
  /** Supplies the libraries that the arguments name. Returns the stage to blame if that fails. */
  prepare(job: Job, workspace: Workspace): Promise<StageRun | undefined>;
  /** Runs the proof harnesses of a program that was built with the arguments. */
  runHarnesses(
    job: Job,
    built: { program: string; env: Environment; file: string },
    workspace: Workspace,
  ): Promise<{ stage: StageRun; harnesses: HarnessResult[]; isRepeatable: boolean }>;
}
