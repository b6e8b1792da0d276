import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StageRun } from '../../../model/stage.js';
import { splitBody } from '../../../rust/statements.js';
import { tokenize } from '../../../rust/tokens.js';
import { capOutput } from '../../../support/capped-output.js';
import { CRATE_NAME, PARSED_OUTPUT_BYTES, SOURCE_FILE } from '../../common/exit.js';
import type { Attempt, Job, Workspace } from '../../tool.js';
import { type Compilation, compilationOf, emitFlag, hasOnlyPlainFlags, speedFlags } from '../arguments.js';
import type { Compiler } from '../../common/compiler.js';
import {
  type CompilerMessage,
  diagnosticsOf,
  parseMessages,
  renderMessages,
  spansOf,
} from '../diagnostics.js';
import {
  moduleFile,
  moduleName,
  moduleSource,
  rootSource,
  SUPERVISOR_FILE,
  supervisorSource,
  withoutModuleNames,
} from './crate.js';
import { hazardOf } from './hazards.js';

// A slower example holds up those behind it, so it is ended and rerun alone with its whole timeout.
const SECONDS_IN_BATCH = 2;

// Building a batch costs about as much as building two examples alone.
const SMALLEST_BATCH = 3;

export function batchKeyOf(compiler: Compiler, job: Job): string | undefined {
  const { tags, source } = job.example;
  if (job.expectation.kind !== 'succeed' || tags.testHarness || tags.standaloneCrate) return undefined;
  // A crate's macros can expand to anything, which no hazard would show.
  if (job.crates) return undefined;
  const compilation = compilationOf(compiler, job);
  if (compilation.runtimeCrates.length > 0) return undefined;
  const { trees, wellFormed } = tokenize(source);
  if (!wellFormed || !hasOnlyPlainFlags(compilation.extraFlags)) return undefined;
  if (hazardOf(trees, splitBody(trees), compilation.edition) !== undefined) return undefined;
  return JSON.stringify([compilation, job.lastStage, job.timeouts]);
}

/** Builds the jobs as modules of one crate, and runs each in a process of its own. */
export async function runBatch(
  compiler: Compiler,
  jobs: Job[],
  workspace: Workspace,
): Promise<Map<Job, Attempt>> {
  const [first] = jobs;
  const batch = first && new Batch(compiler, compilationOf(compiler, first), first, workspace);
  await batch?.run(jobs);
  return batch?.passed ?? new Map();
}

interface Member {
  job: Job;
  number: number;
  file: string;
}

class Batch {
  readonly passed = new Map<Job, Attempt>();

  /** `model` is any of the jobs: they agree in everything but their source. */
  constructor(
    private readonly compiler: Compiler,
    private readonly compilation: Compilation,
    private readonly model: Job,
    private readonly workspace: Workspace,
  ) {}

  async run(jobs: Job[]): Promise<void> {
    const members = jobs.map((job, number) => ({ job, number, file: moduleFile(number) }));
    this.write(SUPERVISOR_FILE, supervisorSource(this.compilation.edition));
    for (const { job, number, file } of members) this.write(file, moduleSource(job.example.source, number));
    await this.buildAndRun(members);
  }

  private async buildAndRun(members: Member[]): Promise<void> {
    if (members.length < SMALLEST_BATCH) return;
    const { compiler, compilation, model } = this;
    this.write(
      'batch.rs',
      rootSource(
        members.map(({ number }) => number),
        SECONDS_IN_BATCH,
      ),
    );
    const exit = await this.workspace.exec({
      program: compiler.path,
      args: [
        'batch.rs',
        '--error-format=json',
        emitFlag('codegen', model),
        ...speedFlags(compiler, compilation, []),
        ...compilation.flags,
      ],
      env: compilation.env,
      timeoutSeconds: Math.min(model.timeouts.check, model.timeouts.codegen),
      keepBytes: PARSED_OUTPUT_BYTES,
    });
    if (exit.code === 0 && !exit.stoppedFor) {
      return this.record(members, parseMessages(withoutModuleNames(exit.output)), exit.seconds);
    }

    const messages = parseMessages(exit.output);

    const blamed = new Set(
      messages.filter(({ level }) => level === 'error').flatMap((error) => membersBlamedBy(error, members)),
    );
    const rest = members.filter((member) => !blamed.has(member));
    if (rest.length < members.length) return this.buildAndRun(rest);
    // Halving would repeat a timeout many times, and cannot help a compiler that rejects our own part.
    if (
      exit.stoppedFor ||
      messages.some((message) => message.level === 'error' && names(message, SUPERVISOR_FILE))
    )
      return;
    // A crash of the compiler names nobody.
    await this.buildAndRun(members.slice(0, members.length >> 1));
    await this.buildAndRun(members.slice(members.length >> 1));
  }

  private async record(members: Member[], messages: CompilerMessage[], buildSeconds: number): Promise<void> {
    const runs = this.model.lastStage === 'verify' ? await this.runExamples() : undefined;
    for (const { job, number, file } of members) {
      const verify = runs?.get(number);
      if (runs && !verify) continue;
      const own = messages.filter((message) => names(message, file));
      const codegen: StageRun = {
        stage: 'codegen',
        status: 'success',
        seconds: buildSeconds / members.length,
        output: capOutput(renderMessages(own).replaceAll(file, SOURCE_FILE)),
        diagnostics: diagnosticsOf(own, file),
      };
      this.passed.set(job, {
        stages: [{ stage: 'check', status: 'success' }, codegen, ...(verify ? [verify] : [])],
      });
    }
  }

  /** The verify stage of each example that succeeded. */
  private async runExamples(): Promise<Map<number, StageRun>> {
    const { folder } = this.workspace;
    const limit = this.model.timeouts.verify;
    const { output } = await this.workspace.exec({
      program: join(folder, CRATE_NAME),
      args: [],
      env: this.compilation.env,
      timeoutSeconds: limit + SECONDS_IN_BATCH,
      isExample: true,
    });
    const runs = new Map<number, StageRun>();
    for (const [, digits, microseconds] of output.matchAll(/^(\d+) 0 (\d+)\n/gm)) {
      const number = Number(digits);
      const seconds = Number(microseconds) / 1e6;
      const printed = capOutput(readFileSync(join(folder, `${number}.out`))).replaceAll(
        moduleFile(number),
        SOURCE_FILE,
      );
      if (seconds < limit) runs.set(number, { stage: 'verify', status: 'success', seconds, output: printed });
    }
    return runs;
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
  return members.filter(({ number }) => error.rendered?.includes(moduleName(number)));
}

function names(message: CompilerMessage, file: string): boolean {
  return spansOf(message).some((span) => span.file_name === file);
}
