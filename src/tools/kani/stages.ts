import { join } from 'node:path';
import type { Diagnostic, Stage, StageRun } from '../../model/stage.js';
import type { Exit } from '../../process/command.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { capOutput } from '../../support/capped-output.js';
import { PARSED_OUTPUT_BYTES, SOURCE_FILE, unsupportedAt, verdictOfUnfinished } from '../common/exit.js';
import { causeOfErrors } from '../common/rejection.js';
import { placeSource, type SourceFile } from '../common/source-file.js';
import { readTextDiagnostics } from '../common/text-diagnostics.js';
import type { Attempt, Job, Workspace } from '../tool.js';
import { type Compiled, faultOfCompiler, readCompilation } from './compilation.js';
import { type Input, inputOf, isAppended } from './harness.js';
import { clashWithKani } from './injected.js';
import { type Invocation, invocationOf, type Kani } from './invocation.js';
import { verifyStageOf } from './verify-stage.js';

interface Compilation {
  run: StageRun;
  isValidRust?: boolean;
  /** The errors in the line that bookrunner appended. */
  ownErrors: Diagnostic[];
  /** The verification part of the same process, if it got that far. */
  verification?: Exit;
}

const CHECKED: StageRun = { stage: 'check', status: 'success' };
const ONLY_TESTS = unsupportedAt('codegen', '#[test]', 'Kani does not run #[test] functions');

/** Kani prints this once it has compiled the crate, before it starts CBMC. */
const VERIFICATION_BEGINS = '\nChecking harness ';

/**
 * Takes one example through its stages. A passing example needs a single Kani process. `--no-codegen` does not work on
 * a single file, so check is `--only-codegen` with no harness to translate.
 */
export class KaniRun {
  private readonly invocation: Invocation;
  private readonly file: SourceFile;

  constructor(
    private readonly kani: Kani,
    private readonly job: Job,
    private readonly workspace: Workspace,
  ) {
    this.invocation = invocationOf(kani, job);
    this.file = placeSource(job, workspace);
  }

  async attempt(): Promise<Attempt> {
    const inputs = this.file.seesBook ? 'unknown' : undefined;
    const spaced = this.invocation.compileFlags.find((flag) => /\s/.test(flag) || flag === '');
    if (spaced !== undefined) {
      const message = `Kani splits RUSTFLAGS at spaces, so it cannot take the compile flag \`${spaced}\``;
      return { stages: [{ stage: 'check', status: 'crash', cause: { kind: 'crash', message } }] };
    }
    const { stages, verification } = await this.runStages();
    if (!verification) return { stages, inputs };
    const { stage, harnesses } = verifyStageOf(verification, this.job, this.kani.name);
    return { stages: [...stages, stage], harnesses, inputs };
  }

  /** Successful codegen implies a successful check, so check gets its own process only when it may fail. */
  private async runStages(): Promise<{ stages: StageRun[]; verification?: Exit }> {
    const { lastStage, expectation, example, timeouts } = this.job;
    const hasNoHarness = example.tags.testHarness && !hasHarnesses(example.source);
    const checksFirst =
      lastStage === 'check' ||
      expectation.kind === 'compile-fail' ||
      hasNoHarness ||
      inputOf(this.job, 'codegen').code !== example.source;
    let codegen = checksFirst ? undefined : await this.translate();
    const isInTime = codegen?.run.status === 'success' && (codegen.run.seconds ?? 0) < timeouts.check;
    if (codegen && (isInTime || codegen.isValidRust))
      return { stages: [CHECKED, codegen.run], verification: codegen.verification };

    const calling = await this.compile('check');
    const cannotCallMain = calling.ownErrors.length > 0;
    const check = cannotCallMain
      ? await this.compile('check', { code: example.source, appendix: '' })
      : calling;
    const checked = check.isValidRust ? CHECKED : check.run;
    if (checked.status !== 'success' || lastStage === 'check') return { stages: [checked] };
    if (hasNoHarness) return { stages: [checked, ONLY_TESTS] };
    if (cannotCallMain) return { stages: [checked, blameOurLine(calling)] };
    codegen ??= await this.translate();
    const translated = codegen.ownErrors.length > 0 ? blameOurLine(codegen) : codegen.run;
    return { stages: [checked, translated], verification: codegen.verification };
  }

  /** Runs codegen and, if the job has that stage, verify in the same process. */
  private async translate(): Promise<Compilation> {
    if (this.job.lastStage !== 'verify') return this.compile('codegen');
    const exit = await this.exec('verify', inputOf(this.job, 'verify'));
    const { output, seconds, secondsToMark } = exit;
    if (secondsToMark !== undefined) {
      const split = output.indexOf(VERIFICATION_BEGINS) + 1;
      const compiled = { code: 0, output: output.slice(0, split), seconds: secondsToMark };
      return {
        ...this.read('codegen', compiled, { status: 'success' }),
        verification: { ...exit, output: output.slice(split), seconds: seconds - secondsToMark },
      };
    }
    const stopped = verdictOfUnfinished(exit, this.job.timeouts.codegen);
    if (stopped ?? faultOfCompiler(exit, readTextDiagnostics(output, SOURCE_FILE)))
      return this.read('codegen', exit);
    // Kani stopped before any harness, for an unknown reason. Running codegen alone shows which stage failed.
    const alone = await this.compile('codegen');
    return alone.run.status === 'success' ? { ...alone, verification: exit } : alone;
  }

  private async compile(stage: Stage, input = inputOf(this.job, stage)): Promise<Compilation> {
    return this.read(stage, await this.exec(stage, input));
  }

  private read(stage: Stage, exit: Exit, known?: Compiled): Compilation {
    const { example, timeouts } = this.job;
    const diagnostics = readTextDiagnostics(exit.output, SOURCE_FILE).filter(
      // Kani itself causes this warning in every crate.
      ({ message, line }) => line !== undefined || message !== 'use of an unstable feature',
    );
    const { isValidRust, ...verdict }: Compiled =
      known ?? verdictOfUnfinished(exit, timeouts[stage]) ?? readCompilation(exit, diagnostics);
    const clash = verdict.status === 'failure' ? clashWithKani(diagnostics, example.source) : undefined;
    const run = { stage, ...verdict, seconds: exit.seconds, output: capOutput(exit.output), diagnostics };
    if (clash) return { run: { ...run, status: 'unsupported', cause: clash }, ownErrors: [] };
    const ownErrors = diagnostics.filter(({ level, line }) => level === 'error' && isAppended(line, example));
    return { run, isValidRust, ownErrors };
  }

  private async exec(stage: Stage, { code, appendix }: Input): Promise<Exit> {
    const { file, invocation, workspace, kani } = this;
    const { timeouts } = this.job;
    const verifies = stage === 'verify';
    file.write(`${code}${appendix}\n`);
    const exit = await workspace.exec({
      program: kani.program,
      args: invocation.args({ file: file.path, targetFolder: join(workspace.folder, 'target'), verifies }),
      env: invocation.env,
      timeoutSeconds: timeouts[verifies ? 'codegen' : stage],
      mark: verifies ? { text: VERIFICATION_BEGINS, timeoutSeconds: timeouts.verify } : undefined,
      isExample: verifies,
      memoryBytes: kani.memoryBytes,
      keepBytes: PARSED_OUTPUT_BYTES,
    });
    return { ...exit, output: file.tidy(exit.output) };
  }
}

// rustc's codes for a `main` that is missing, ambiguous, generic or unsafe, or has the wrong parameters or result.
const ABOUT_MAIN = /^E0(061|133|277|282|283|284|308|423|425|593|599|618|659)$/;

/**
 * Reports an error in the appended harness. Such an error is not the example's, and must not satisfy a `compile_fail`.
 */
function blameOurLine({ run, ownErrors }: Compilation): StageRun {
  const why = causeOfErrors(ownErrors)?.message;
  const stage = { ...run, stage: 'codegen', diagnostics: undefined } as const;
  if (ABOUT_MAIN.test(ownErrors[0]?.code ?? '')) {
    const message = `there is no \`main\` that a harness can call: ${why}`;
    return { ...stage, ...unsupportedAt('codegen', 'no callable main', message) };
  }
  const message = `the harness that bookrunner adds does not compile here: ${why}`;
  const hint = 'this is not a gap in Kani: give the example a `#[kani::proof]` of its own';
  return { ...stage, status: 'crash', cause: { kind: 'crash', key: "bookrunner's harness", message, hint } };
}
