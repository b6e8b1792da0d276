import { writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import type { Stage, StageRun } from '../../model/stage.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { tokenize } from '../../rust/tokens.js';
import { shellCommand, quoteWord } from '../../support/shell-words.js';
import { blameTheTool, endsInUnlocatedRejection, VALID_PROGRAM } from '../common/unlocated-failure.js';
import { CRATE_NAME, PARSED_OUTPUT_BYTES, SOURCE_FILE } from '../common/exit.js';
import { inWorkingDir, shownVariables, START_FOLDER, withPackageVariables } from '../common/shown-command.js';
import type { Attempt, Job, Workspace } from '../tool.js';
import {
  chapterContext,
  compilationOf,
  compilerFolderOf,
  emitFlag,
  pairedFlags,
  speedFlags,
} from './arguments.js';
import { readCompilation } from './compile.js';
import type { Compiler } from '../common/compiler.js';
import { forkServerFor } from './fork-server.js';
import { harnessCommand, runHarnesses, type Verification } from './harnesses/run.js';
import { buildCommand, provideRuntime } from './harnesses/runtime.js';
import { EMIT_DEP_INFO, inputsOf } from './inputs.js';
import { runProgram } from './program.js';

/** Takes one example through its stages as a crate of its own. A batch must give the same result. */
export async function runAlone(compiler: Compiler, job: Job, workspace: Workspace): Promise<Attempt> {
  const { source } = job.example;
  const compilation = compilationOf(compiler, job);
  const context = chapterContext(job);
  const file = context?.UNSTABLE_RUSTDOC_TEST_PATH ?? SOURCE_FILE;

  const unprovided = await provideRuntime(compiler, compilation, workspace);
  if (unprovided) return { stages: [unprovided] };

  async function compile(stage: Stage, code = source): Promise<StageRun> {
    writeFileSync(join(workspace.folder, SOURCE_FILE), code);
    const faster = stage === 'codegen' ? speedFlags(compiler, compilation, tokenize(source).trees) : [];
    const emit = `${emitFlag(stage, job)},${EMIT_DEP_INFO}`;
    const cwd = compilerFolderOf(job);
    const outputs = cwd === undefined ? [emit] : outputsIn(workspace.folder, emit);
    const exit = await workspace.exec({
      program: compiler.path,
      args: [context ? '-' : SOURCE_FILE, '--error-format=json', ...outputs, ...faster, ...compilation.flags],
      env: { ...compilation.env, ...context },
      cwd,
      input: context && code,
      timeoutSeconds: job.timeouts[stage],
      keepBytes: PARSED_OUTPUT_BYTES,
      forkServer: await forkServerFor(compiler, compilation, workspace),
    });
    return readCompilation(stage, exit, job.timeouts[stage], file);
  }

  const stages = await checkAndCodegen(job, compile);
  const rejectedAt = endsInUnlocatedRejection(job, stages) ? stages.at(-1)?.stage : undefined;
  if (rejectedAt && (await compile(rejectedAt, VALID_PROGRAM)).status !== 'success') {
    return { stages: blameTheTool(stages) };
  }
  const isBuilt = stages.every((stage) => stage.status === 'success');
  let verification: Verification | undefined;
  if (isBuilt && job.lastStage === 'verify') {
    const built = { program: join(workspace.folder, CRATE_NAME), env: compilation.env, file };
    if (hasHarnesses(source)) verification = await runHarnesses(job, built, workspace);
    stages.push(verification?.stage ?? (await runProgram(job, built, workspace)));
  }
  const found = { stages, harnesses: verification?.harnesses };

  // The `-L` flags of library paths are skipped: their stamp is already in the cache key.
  if (
    namesFiles(compilation.extraFlags.slice(job.libraries?.flags.length)) ||
    verification?.isRepeatable === false ||
    (context && !isAbsolute(file))
  )
    return { ...found, inputs: 'unknown' };
  return { ...found, inputs: inputsOf(stages, workspace, context !== undefined) };
}

/** Successful codegen implies a successful check, so check gets its own process only when it may fail. */
async function checkAndCodegen(
  job: Job,
  compile: (stage: 'check' | 'codegen') => Promise<StageRun>,
): Promise<StageRun[]> {
  const expectsRejection = job.lastStage === 'check' || job.expectation.kind === 'compile-fail';
  let codegen = expectsRejection ? undefined : await compile('codegen');
  if (codegen?.status === 'success' && (codegen.seconds ?? 0) < job.timeouts.check) {
    return [{ stage: 'check', status: 'success' }, codegen];
  }
  const check = await compile('check');
  if (check.status !== 'success' || job.lastStage === 'check') return [check];
  codegen ??= await compile('codegen');
  return [check, codegen];
}

/** Flags that send the outputs of `emit`, and temporary files, to `folder` when the compiler runs elsewhere. */
export function outputsIn(folder: string, emit: string): string[] {
  const kinds = emit.slice('--emit='.length).split(',');
  return ['--out-dir', folder, ...kinds.map((kind) => `--emit=${kind.replace('=', () => `=${folder}/`)}`)];
}

function namesFiles(flags: string[]): boolean {
  return pairedFlags(flags).some((flag) => /^(-L|-l|--extern|--sysroot|-C link|@)| @/.test(flag));
}

export function commandsAlone(compiler: Compiler, job: Job, sourcePath: string): Record<Stage, string> {
  const compilation = compilationOf(compiler, job);
  const { env, runtimeCrates } = compilation;
  const flags = shortened(compilation.flags, job);
  const context = chapterContext(job);
  const added = shownVariables(env, job);
  const runtime =
    runtimeCrates.length > 0 ? `${shellCommand(buildCommand(compiler.program, compilation), added)} && ` : '';
  const compile = (stage: Stage): string =>
    runtime +
    shellCommand([compiler.program, ...flags, emitFlag(stage, job), context ? '-' : sourcePath], {
      ...added,
      ...context,
    }) +
    (context ? ` < ${quoteWord(sourcePath)}` : '');
  const program = `${START_FOLDER}/${CRATE_NAME}`;
  const run = hasHarnesses(job.example.source)
    ? harnessCommand(job, program, added)
    : shellCommand([program], added);
  return {
    check: withPackageVariables(job, compile('check')),
    codegen: withPackageVariables(job, compile('codegen')),
    verify: withPackageVariables(job, `${compile('codegen')} && ${inWorkingDir(job, run)}`),
  };
}

/** Replaces the package's many flags with one `@file` argument. */
function shortened(flags: string[], { crates }: Job): string[] {
  if (!crates?.flags.length) return flags;
  const start = flags.findIndex((_, at) => crates.flags.every((flag, index) => flags[at + index] === flag));
  return flags.toSpliced(start, crates.flags.length, `@${crates.files.flags}`);
}
