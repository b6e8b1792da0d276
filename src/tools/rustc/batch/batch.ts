import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StageRun } from '../../../model/stage.js';
import type { Exit } from '../../../process/command.js';
import { capOutput } from '../../../support/capped-output.js';
import { isFile } from '../../../support/paths.js';
import type { Compiler } from '../../common/compiler.js';
import { PARSED_OUTPUT_BYTES, SOURCE_FILE } from '../../common/exit.js';
import type { Attempt, Job, Workspace } from '../../tool.js';
import { type Compilation, compilationOf, emitFlag, isPlainLinuxBuild, speedFlags } from '../arguments.js';
import {
  type CompilerMessage,
  diagnosticsOf,
  parseMessages,
  renderMessages,
  spansOf,
} from '../diagnostics.js';
import { EMIT_DEP_INFO, inputsOf } from '../inputs.js';
import {
  moduleFile,
  moduleName,
  moduleSource,
  ROOT_FILE,
  rootSource,
  SUPERVISOR_FILE,
  supervisorSource,
  WITHOUT_UNWINDING_FILE,
  withoutModuleNames,
  withoutUnwindingSource,
} from './crate.js';
import { type Inspection, IR_INSPECTION, OBJECT_INSPECTION } from './global-effects.js';
import { rootOfJob } from './key.js';
import { runExamples, SECONDS_IN_BATCH } from './supervise.js';
import { mayOmitUnwinding, WITHOUT_UNWINDING_FLAGS } from './unwinding.js';

// Two examples are done sooner alone, side by side.
const SMALLEST_BATCH = 3;

/** Builds the jobs as modules of one crate, and runs each in a process of its own. */
export async function runBatch(
  compiler: Compiler,
  jobs: Job[],
  workspace: Workspace,
): Promise<Map<Job, Attempt>> {
  const [first] = jobs;
  const batch = first && new Batch(compiler, jobs, first, workspace);
  await batch?.run();
  return batch?.passed ?? new Map();
}

interface Member {
  job: Job;
  number: number;
  file: string;
}

class Batch {
  readonly passed = new Map<Job, Attempt>();
  private readonly compilation: Compilation;
  private readonly inspection?: Inspection;
  private omitsUnwinding: boolean;
  private hasTimedOut = false;

  /** `model` is any of the jobs: they agree in everything but their source and whether it should panic. */
  constructor(
    private readonly compiler: Compiler,
    private readonly jobs: Job[],
    private readonly model: Job,
    private readonly workspace: Workspace,
  ) {
    this.compilation = compilationOf(compiler, model);
    this.omitsUnwinding = jobs.every((job) => mayOmitUnwinding(compiler, job));
    if (this.compilation.hasPackage && model.lastStage === 'verify')
      this.inspection = isPlainLinuxBuild(compiler, this.compilation) ? OBJECT_INSPECTION : IR_INSPECTION;
  }

  async run(): Promise<void> {
    if (this.jobs.length < SMALLEST_BATCH) return;
    const { edition } = this.compilation;
    const members = this.jobs.map((job, number) => ({ job, number, file: moduleFile(number) }));
    this.write(SUPERVISOR_FILE, supervisorSource(edition));
    if (this.omitsUnwinding) this.write(WITHOUT_UNWINDING_FILE, withoutUnwindingSource());
    for (const { job, number, file } of members) {
      this.write(file, moduleSource(job.example.source, number, rootOfJob(job, edition)));
    }
    await this.buildAndRun(members);
  }

  private async buildAndRun(members: Member[]): Promise<void> {
    if (members.length < SMALLEST_BATCH) return;
    const exit = await this.build(members);
    const isBuilt = exit.code === 0 && !exit.stoppedFor;
    const effects = isBuilt ? this.globalEffects() : [];
    if (isBuilt && effects.length === 0) return this.record(members, exit);

    const errors = parseMessages(exit.output).filter(({ level }) => level === 'error');
    const blamed = new Set([
      ...errors.flatMap((error) => membersBlamedBy(error, members)),
      ...effects.flatMap((line) => membersNamedIn(line, members)),
    ]);
    const rest = members.filter((member) => !blamed.has(member));
    if (rest.length < members.length) return this.buildAndRun(rest);
    // The stricter link can fail on a crate's code that nobody calls.
    if (this.omitsUnwinding && !isBuilt && !exit.stoppedFor) {
      this.omitsUnwinding = false;
      return this.buildAndRun(members);
    }
    // Halving cannot help a compiler that rejects our own part, and would repeat a timeout many times.
    if (this.hasTimedOut || errors.some((error) => names(error, SUPERVISOR_FILE) || names(error, ROOT_FILE)))
      return;
    this.hasTimedOut = exit.stoppedFor !== undefined;
    // A crash of the compiler names nobody.
    await this.buildAndRun(members.slice(0, members.length >> 1));
    await this.buildAndRun(members.slice(members.length >> 1));
  }

  private build(members: Member[]): Promise<Exit> {
    const { compiler, compilation, inspection, model, omitsUnwinding } = this;
    const numbers = members.map(({ number }) => number);
    this.write(
      ROOT_FILE,
      rootSource(numbers, rootOfJob(model, compilation.edition), SECONDS_IN_BATCH, omitsUnwinding),
    );
    const emit = [
      emitFlag('codegen', model),
      EMIT_DEP_INFO,
      ...(inspection ? [`${inspection.emit}=${inspection.file}`] : []),
    ];
    return this.workspace.exec({
      program: compiler.path,
      args: [
        ROOT_FILE,
        '--error-format=json',
        emit.join(),
        ...speedFlags(compiler, compilation, []),
        ...compilation.flags,
        ...(omitsUnwinding ? WITHOUT_UNWINDING_FLAGS : []),
      ],
      env: compilation.env,
      timeoutSeconds: Math.min(model.timeouts.check, model.timeouts.codegen),
      keepBytes: PARSED_OUTPUT_BYTES,
    });
  }

  private globalEffects(): string[] {
    const { inspection, workspace } = this;
    if (!inspection) return [];
    const file = join(workspace.folder, inspection.file);
    // Flags can make rustc emit several files in its place.
    return isFile(file) ? inspection.effectsIn(readFileSync(file), this.omitsUnwinding) : ['no output'];
  }

  private async record(members: Member[], build: Exit): Promise<void> {
    const { model, workspace } = this;
    const messages = parseMessages(withoutModuleNames(build.output));
    const inputs = inputsOf([], workspace, true);
    const runs =
      model.lastStage === 'verify'
        ? await runExamples(this.jobs, this.compilation.env, workspace)
        : undefined;
    for (const { job, number, file } of members) {
      const verify = runs?.get(number);
      if (runs && !verify) continue;
      const own = messages.filter((message) => names(message, file));
      const codegen: StageRun = {
        stage: 'codegen',
        status: 'success',
        seconds: build.seconds / members.length,
        output: capOutput(renderMessages(own).replaceAll(file, SOURCE_FILE)),
        diagnostics: diagnosticsOf(own, file),
      };
      const stages: StageRun[] = [
        { stage: 'check', status: 'success' },
        codegen,
        ...(verify ? [verify] : []),
      ];
      this.passed.set(job, { stages, inputs });
    }
  }

  private write(file: string, source: string): void {
    writeFileSync(join(this.workspace.folder, file), source);
  }
}

function membersBlamedBy(error: CompilerMessage, members: Member[]): Member[] {
  // The first place only: later notes often name bystanders, such as a neighbour's type of the same name.
  for (const span of spansOf(error)) {
    const member = members.find(({ file }) => file === span.file_name);
    if (member) return [member];
  }
  // The linker gives no places, but names the functions that refer to what it lacks.
  return membersNamedIn(error.rendered ?? '', members);
}

function membersNamedIn(text: string, members: Member[]): Member[] {
  return members.filter(({ number }) => text.includes(moduleName(number)));
}

function names(message: CompilerMessage, file: string): boolean {
  return spansOf(message).some((span) => span.file_name === file);
}
