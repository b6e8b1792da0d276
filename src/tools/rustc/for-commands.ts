import type { Compiler } from '../common/compiler.js';
import type { RustcSteps } from '../common/rustc-steps.js';
import type { Job } from '../tool.js';
import { type Compilation, compilationOf, emitFlag } from './arguments.js';
import { runHarnesses } from './harnesses/run.js';
import { provideRuntime } from './harnesses/runtime.js';

export function rustcStepsFor(toolCompiler: Compiler): RustcSteps {
  // The tool's own flags go to `{flags}`, and may not be valid for rustc.
  const compiler = { ...toolCompiler, flags: [] };
  const compilation = (job: Job): Compilation => compilationOf(compiler, { ...job, flags: [] });
  return {
    identity: compiler.identity,
    argumentsOf(job, stage) {
      const emitWithoutFile = emitFlag(stage, job).split('=', 2).join('=');
      return [...compilation(job).flags, ...(stage === 'verify' ? [] : [emitWithoutFile])];
    },
    environmentOf: (job) => compilation(job).env,
    prepare: (job, workspace) => provideRuntime(compiler, compilation(job), workspace),
    runHarnesses,
  };
}
