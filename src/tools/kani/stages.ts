import { join } from 'node:path';
import type { Stage, StageRun } from '../../model/stage.js';
import { discoverHarnesses } from '../../rust/harnesses/discover.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { capOutput } from '../../support/capped-output.js';
import { compareText } from '../../support/collections.js';
import type { ToolDefinition } from '../definition.js';
import { PARSED_OUTPUT_BYTES, SOURCE_FILE, unsupportedAt, verdictOfUnfinished } from '../common/exit.js';
import { placeSource, type SourceFile } from '../common/source-file.js';
import { readTextDiagnostics } from '../common/text-diagnostics.js';
import type { Exit } from '../../process/command.js';
import type { Attempt, Job, Workspace } from '../tool.js';
import { unwindingHint } from './causes.js';
import { type Compiled, readCompilation } from './compilation.js';
import { callerOfMain, endsWithStrayAttribute } from './harness.js';
import { type Invocation, invocationOf } from './invocation.js';
import { readVerification } from './verification.js';

const CHECKED: StageRun = { stage: 'check', status: 'success' };
const ONLY_TESTS = unsupportedAt('codegen', '#[test]', 'Kani does not run #[test] functions');
const NO_CALLABLE_MAIN = unsupportedAt(
  'codegen',
  'no callable main',
  'there is no `main` that a harness can call',
);
const NO_REPLAY = 'Kani cannot replay one execution, and looked at them all';

/** What is appended to the example's source at a stage. Its own lines keep their numbers. */
export function appendixOf({ example: { source, tags } }: Job, stage: Stage): string {
  return hasHarnesses(source) || tags.testHarness || endsWithStrayAttribute(source)
    ? ''
    : callerOfMain(source, stage !== 'check');
}

/**
 * Takes one example through its stages. Kani's `--no-codegen` does not work on a single file, so check is
 * `--only-codegen` with no harness to translate.
 */
export class KaniRun {
  private readonly invocation: Invocation;
  private readonly file: SourceFile;
  private readonly hasOwnHarnesses: boolean;

  constructor(
    private readonly kani: ToolDefinition,
    private readonly job: Job,
    private readonly workspace: Workspace,
  ) {
    this.invocation = invocationOf(kani, job);
    this.file = placeSource(job, workspace);
    this.hasOwnHarnesses = hasHarnesses(job.example.source);
  }

  async attempt(): Promise<Attempt> {
    const inputs = this.file.seesBook ? 'unknown' : undefined;
    const spaced = this.invocation.compileFlags.find((flag) => /\s/.test(flag) || flag === '');
    if (spaced !== undefined) {
      const message = `Kani splits RUSTFLAGS at spaces, so it cannot take the compile flag \`${spaced}\``;
      return { stages: [{ stage: 'check', status: 'crash', cause: { kind: 'crash', message } }] };
    }
    const stages = await this.checkAndCodegen();
    if (this.job.lastStage !== 'verify' || stages.some(({ status }) => status !== 'success'))
      return { stages, inputs };
    const { stage, harnesses } = await this.verify();
    return { stages: [...stages, stage], harnesses, inputs };
  }

  /** Code that Kani translates has also passed its check, so the check gets a process only when it may fail. */
  private async checkAndCodegen(): Promise<StageRun[]> {
    const { lastStage, expectation, example } = this.job;
    const expectsRejection = lastStage === 'check' || expectation.kind === 'compile-fail';
    const hasNoHarness = example.tags.testHarness && !this.hasOwnHarnesses;
    let codegen = expectsRejection || hasNoHarness ? undefined : await this.compile('codegen');
    if (codegen?.run.status === 'success' || codegen?.isValidRust) return [CHECKED, codegen.run];

    let check = await this.compile('check');
    const cannotCallMain = check.blamesOurCode;
    if (cannotCallMain) check = await this.compile('check', '');
    const checked = check.isValidRust ? CHECKED : check.run;
    if (checked.status !== 'success' || lastStage === 'check') return [checked];
    if (hasNoHarness) return [checked, ONLY_TESTS];
    if (cannotCallMain) return [checked, NO_CALLABLE_MAIN];
    codegen ??= await this.compile('codegen');
    // An error in our own line must not satisfy a `compile_fail`.
    return [checked, codegen.blamesOurCode ? NO_CALLABLE_MAIN : codegen.run];
  }

  private async compile(
    stage: Stage,
    appendix = appendixOf(this.job, stage),
  ): Promise<{ run: StageRun; isValidRust?: boolean; blamesOurCode: boolean }> {
    const exit = await this.exec(stage, appendix);
    const diagnostics = readTextDiagnostics(exit.output, SOURCE_FILE).filter(
      // Kani provokes this one itself, in every crate.
      ({ message, line }) => line !== undefined || message !== 'use of an unstable feature',
    );
    const { isValidRust, ...verdict }: Compiled =
      verdictOfUnfinished(exit, this.job.timeouts[stage]) ?? readCompilation(exit, diagnostics);
    return {
      run: { stage, ...verdict, seconds: exit.seconds, output: capOutput(exit.output), diagnostics },
      isValidRust,
      blamesOurCode: diagnostics.some(({ level, line }) => level === 'error' && this.isOurs(line)),
    };
  }

  private async verify(): Promise<{ stage: StageRun; harnesses: Attempt['harnesses'] }> {
    const { example, timeouts, harnessOptions } = this.job;
    const exit = await this.exec('verify', appendixOf(this.job, 'verify'));
    const unfinished = verdictOfUnfinished(exit, timeouts.verify);
    const { verdict, harnesses } = unfinished
      ? { verdict: unfinished, harnesses: [] }
      : readVerification(exit, SOURCE_FILE, harnessOptions.failUncoverable ?? false);
    const cause = verdict.cause && {
      ...verdict.cause,
      line: this.isOurs(verdict.cause.line) ? undefined : verdict.cause.line,
      hint: unwindingHint(verdict.cause, exit.output, this.kani.name, example.source) ?? verdict.cause.hint,
    };
    const declared = discoverHarnesses(example.source).harnesses;
    const own = harnesses
      .map((harness) => ({
        ...harness,
        line: declared.find(({ name }) => name === harness.name)?.line,
        warnings:
          harnessOptions.replay === undefined ? harness.warnings : [...(harness.warnings ?? []), NO_REPLAY],
      }))
      .sort((a, b) => compareText(a.name, b.name));
    return {
      stage: { stage: 'verify', ...verdict, cause, seconds: exit.seconds, output: capOutput(exit.output) },
      harnesses: this.hasOwnHarnesses && own.length > 0 ? own : undefined,
    };
  }

  private async exec(stage: Stage, appendix: string): Promise<Exit> {
    const { file, invocation, workspace } = this;
    const verifies = stage === 'verify';
    file.write(`${this.job.example.source}${appendix}\n`);
    const exit = await workspace.exec({
      program: this.kani.program,
      args: invocation.args({ file: file.path, targetFolder: join(workspace.folder, 'target'), verifies }),
      env: invocation.env,
      timeoutSeconds: this.job.timeouts[stage],
      isExample: verifies,
      keepBytes: PARSED_OUTPUT_BYTES,
    });
    return { ...exit, output: file.tidy(exit.output) };
  }

  private isOurs(line: number | undefined): boolean {
    return line !== undefined && line >= this.job.example.source.split('\n').length;
  }
}
