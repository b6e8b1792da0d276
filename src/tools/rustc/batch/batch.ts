// A batch only builds. An example whose build might differ from its build alone is dropped before any of its code
// runs. Every other example's program is started once, in its own process, and that run is its result.
import { copyFileSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { StageRun } from '../../../model/stage.js';
import type { Exit } from '../../../process/command.js';
import { mayCallOtherMacros } from '../../../rust/macro-calls.js';
import { tokenize } from '../../../rust/tokens.js';
import { capOutput } from '../../../support/capped-output.js';
import { isFile, isInside } from '../../../support/paths.js';
import type { Compiler } from '../../common/compiler.js';
import { CRATE_NAME, PARSED_OUTPUT_BYTES, SOURCE_FILE } from '../../common/exit.js';
import { withHint } from '../../common/hints.js';
import type { Attempt, Job, Workspace } from '../../tool.js';
import { outputsIn } from '../alone.js';
import {
  chapterContext,
  type Compilation,
  compilationOf,
  compilerFolderOf,
  emitFlag,
  speedFlags,
} from '../arguments.js';
import { diagnosticsOf, parseMessages, renderMessages } from '../../../rust/diagnostics.js';
import { EMIT_DEP_INFO, inputsOf } from '../inputs.js';
import { runProgram } from '../program.js';
import { errorsOf, type Member, membersNamedIn, pointsInto, withoutBlamed } from './blame.js';
import type { Root } from './crate-root.js';
import {
  MAIN_FILE,
  mainSource,
  moduleFile,
  moduleName,
  moduleSource,
  ROOT_FILE,
  rootSource,
  withoutModuleNames,
} from './crate.js';
import { containedModulesIn } from './expansion.js';
import { globalEffectsIn, modulePathsIn } from './ir.js';
import { rootOfJob } from './key.js';

// Two examples finish sooner when compiled alone, in parallel.
const SMALLEST_BATCH = 3;
const IR_FILE = 'batch.ll';
const EXPANDED_FILE = 'expanded.rs';

/** Builds the jobs as modules of one crate. */
export async function buildBatch(
  compiler: Compiler,
  jobs: Job[],
  workspace: Workspace,
): Promise<Map<Job, () => Promise<Attempt>>> {
  const [first] = jobs;
  if (!first || jobs.length < SMALLEST_BATCH) return new Map();
  const batch = new Batch(compiler, first, workspace);
  await batch.build(await batch.admit(jobs));
  return batch.built;
}

class Batch {
  readonly built = new Map<Job, () => Promise<Attempt>>();
  private readonly compilation: Compilation;
  private readonly root: Root;
  private hasTimedOut = false;

  /** `model` is any one of the jobs, which all have the same batch key. */
  constructor(
    private readonly compiler: Compiler,
    private readonly model: Job,
    private readonly workspace: Workspace,
  ) {
    this.compilation = compilationOf(compiler, model);
    this.root = rootOfJob(model, this.compilation.edition);
  }

  /** Writes the modules, and drops each example whose macros could expand differently in a batch. */
  async admit(jobs: Job[]): Promise<Member[]> {
    const { edition, hasPackage } = this.compilation;
    let members = jobs.map((job, number) => ({ job, number, file: moduleFile(number) }));
    this.write(MAIN_FILE, mainSource());
    for (const { job, number, file } of members)
      this.write(file, moduleSource(job.example.source, number, rootOfJob(job, edition)));

    // Another example's macro call would hide an unused `#[macro_use]`, so compile without it to see who needs it.
    if (this.root.withoutMacroUse) {
      const flags = this.outputs(emitFlag('check', this.model));
      const errors = errorsOf(await this.compile(members, flags, this.root.withoutMacroUse));
      const lacking = errors.filter(({ message }) => message.startsWith('cannot find macro'));
      const needless = withoutBlamed(members, lacking);
      members = members.filter((member) => !needless.includes(member));
    }
    const suspects = members.filter(
      ({ job }) => hasPackage && mayCallOtherMacros(tokenize(job.example.source).trees),
    );
    const contained = await this.containedAmong(suspects);
    return members.filter((member) => !suspects.includes(member) || contained.has(moduleName(member.number)));
  }

  private async containedAmong(members: Member[]): Promise<Set<string>> {
    if (members.length === 0) return new Set();
    const flags = ['-Zunpretty=expanded', '-o', this.pathOf(EXPANDED_FILE)];
    const exit = await this.compile(members, flags, this.root.lines, { RUSTC_BOOTSTRAP: '1' });
    const expanded = this.take(EXPANDED_FILE);
    const rest = withoutBlamed(members, errorsOf(exit));
    // rustc still prints the expanded code after most errors, but not after a syntax error.
    if (expanded === undefined && rest.length < members.length) return this.containedAmong(rest);
    return containedModulesIn(expanded ?? '');
  }

  async build(members: Member[]): Promise<void> {
    if (members.length < SMALLEST_BATCH) return;
    const { compiler, compilation, model } = this;
    const readsIr = compilation.hasPackage && model.lastStage === 'verify';
    const exit = await this.compile(members, [
      ...this.outputs(emitFlag('codegen', model), EMIT_DEP_INFO, ...(readsIr ? [`llvm-ir=${IR_FILE}`] : [])),
      ...speedFlags(compiler, compilation, []),
      ...this.fileNameFlags(members),
    ]);
    const ir = readsIr ? this.take(IR_FILE) : '';
    const effects = globalEffectsIn(ir ?? '');
    if (exit.code === 0 && !exit.stoppedFor && effects.length === 0) {
      // Flags can make rustc emit several files in place of the one.
      if (ir === undefined) return;
      return this.record(members, membersNamedIn(modulePathsIn(ir).join(), members), exit);
    }

    const errors = errorsOf(exit);
    const global = membersNamedIn(effects.join(), members);
    const rest = withoutBlamed(members, errors).filter((member) => !global.includes(member));
    if (rest.length < members.length) return this.build(rest);
    // Bisecting cannot help if rustc rejects the generated code, and would repeat a timeout many times.
    const rejectsOurs = errors.some((error) => pointsInto(error, MAIN_FILE) || pointsInto(error, ROOT_FILE));
    if (this.hasTimedOut || rejectsOurs) return;
    this.hasTimedOut = exit.stoppedFor !== undefined;
    // A compiler crash blames no example, so bisect.
    await this.build(members.slice(0, members.length >> 1));
    await this.build(members.slice(members.length >> 1));
  }

  /** Runs the compiler where it runs for a lone example. The messages name the batch's files without their folder. */
  private async compile(
    members: Member[],
    flags: string[],
    rootLines = this.root.lines,
    env = {},
  ): Promise<Exit> {
    const { compiler, compilation, model } = this;
    const numbers = members.map(({ number }) => number);
    this.write(ROOT_FILE, rootSource(numbers, rootLines));
    const exit = await this.workspace.exec({
      program: compiler.path,
      args: [this.pathOf(ROOT_FILE), '--error-format=json', ...flags, ...compilation.flags],
      env: { ...compilation.env, ...env },
      cwd: compilerFolderOf(model),
      timeoutSeconds: Math.min(model.timeouts.check, model.timeouts.codegen),
      keepBytes: PARSED_OUTPUT_BYTES,
    });
    const folderInJson = JSON.stringify(this.pathOf('/')).slice(1, -1);
    return { ...exit, output: exit.output.replaceAll(folderInJson, '') };
  }

  private outputs(...emit: string[]): string[] {
    return outputsIn(this.workspace.folder, emit.join());
  }

  /** Makes `file!` and the place of a panic what they are alone. Diagnostics keep the module's own file. */
  private fileNameFlags(members: Member[]): string[] {
    if (!this.compiler.remapsMacrosOnly) return [];
    const remaps = members.map(
      (member) => `--remap-path-prefix=${this.pathOf(member.file)}=${this.fileSeenBy(member)}`,
    );
    return ['--remap-path-scope=macro', ...remaps];
  }

  /** rustc splits a remapping at its last `=`. */
  private fileSeenBy({ job, file }: Member): string {
    const alone = chapterContext(job)?.UNSTABLE_RUSTDOC_TEST_PATH ?? SOURCE_FILE;
    return this.compiler.remapsMacrosOnly && !alone.includes('=') ? alone : this.pathOf(file);
  }

  /** Records the built members, except the `misnamed` ones, whose programs would show their module's name. */
  private record(members: Member[], misnamed: Member[], build: Exit): void {
    const messages = parseMessages(withoutModuleNames(build.output));
    const read = inputsOf([], this.workspace, true);
    const inputs = Array.isArray(read) ? read.filter((path) => !isInside(path, this.workspace.folder)) : read;
    for (const member of members.filter((each) => !misnamed.includes(each))) {
      const { job, file } = member;
      const own = messages.filter((message) => pointsInto(message, file));
      const codegen: StageRun = {
        stage: 'codegen',
        status: 'success',
        seconds: build.seconds / members.length,
        output: capOutput(renderMessages(own).replaceAll(file, SOURCE_FILE)),
        diagnostics: diagnosticsOf(own, file),
      };
      const stages: StageRun[] = [{ stage: 'check', status: 'success' }, codegen];
      const verify = job.lastStage === 'verify' ? this.programOf(member) : undefined;
      this.built.set(job, async () =>
        withHint({ stages: verify ? [...stages, await verify()] : stages, inputs }, job),
      );
    }
    // Unlinked, so that the next build cannot overwrite the program behind the hard links.
    rmSync(this.pathOf(CRATE_NAME), { force: true });
  }

  /** Links the program into a folder named after the example's module, which tells `main.rs` what to run. */
  private programOf(member: Member): () => Promise<StageRun> {
    const { workspace } = this;
    const folder = this.pathOf(moduleName(member.number));
    const [shared, program] = [this.pathOf(CRATE_NAME), join(folder, CRATE_NAME)];
    mkdirSync(folder);
    try {
      linkSync(shared, program);
    } catch {
      copyFileSync(shared, program);
    }
    const built = { program, env: this.compilation.env, file: this.fileSeenBy(member) };
    // A backtrace, such as a sanitizer's, names the module and its file.
    const exec: Workspace['exec'] = async (command) => {
      const exit = await workspace.exec(command);
      return {
        ...exit,
        output: withoutModuleNames(exit.output).replaceAll(this.pathOf(member.file), SOURCE_FILE),
      };
    };
    return () => runProgram(member.job, built, { ...workspace, folder, exec });
  }

  private pathOf(file: string): string {
    return join(this.workspace.folder, file);
  }

  private write(file: string, source: string): void {
    writeFileSync(this.pathOf(file), source);
  }

  /** Reads and removes a file that the compiler may have written, so that no later build is judged by it. */
  private take(file: string): string | undefined {
    const path = this.pathOf(file);
    const text = isFile(path) ? readFileSync(path, 'utf8') : undefined;
    rmSync(path, { force: true });
    return text;
  }
}
