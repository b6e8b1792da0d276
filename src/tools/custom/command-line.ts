// The placeholder values and the environment of a custom tool's commands, for one job.
import type { Stage } from '../../model/stage.js';
import { CRATE_NAME } from '../common/exit.js';
import type { RustcSteps } from '../common/rustc-steps.js';
import { type CustomDefinition, editionFor } from '../definition.js';
import type { Job } from '../tool.js';
import type { Placeholders } from './placeholders.js';

export interface CustomTool extends CustomDefinition {
  /** Present if a command has `{rustc-args}`. */
  rustc?: RustcSteps;
}

export function placeholdersOf(
  tool: CustomTool,
  job: Job,
  stage: Stage,
  source: string,
  folder: string,
): Placeholders {
  const { example } = job;
  return {
    source,
    output: `${folder}/${CRATE_NAME}`,
    dir: folder,
    edition: editionFor(tool, example.edition),
    'config-dir': tool.configFolder,
    flags: [...tool.flags, ...job.flags],
    'compile-flags': [...(example.tags.testHarness ? ['--test'] : []), ...example.compileFlags],
    crates: [...(job.crates?.flags ?? []), ...(job.libraries?.flags ?? [])],
    'rustc-args': tool.rustc?.argumentsOf(job, stage) ?? [],
  };
}

export function environmentOf(tool: CustomTool, job: Job): Job['env'] {
  return tool.rustc?.environmentOf(job) ?? { ...job.env, ...tool.env, ...job.crates?.env };
}

/** Whether some command has this list placeholder. `{rustc-args}` includes `{crates}` and `{compile-flags}`. */
export function takes(tool: CustomDefinition, list: keyof Placeholders): boolean {
  const isWritten = Object.values(tool.commands).some((command) => command.includes(`{${list}}`));
  return isWritten || ((list === 'crates' || list === 'compile-flags') && takes(tool, 'rustc-args'));
}
