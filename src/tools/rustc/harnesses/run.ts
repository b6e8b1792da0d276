import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { replayFor } from '../../harnesses/replay.js';
import { type FlagRequests, isRequested } from '../../harnesses/requests.js';
import type { Environment } from '../../../config/environment.js';
import type { HarnessResult } from '../../../model/harness.js';
import type { StageRun } from '../../../model/stage.js';
import { discoverHarnesses } from '../../../rust/harnesses/discover.js';
import { codeInMain } from '../../../rust/harnesses/use.js';
import { capOutput } from '../../../support/capped-output.js';
import { compareText } from '../../../support/collections.js';
import { shellCommand } from '../../../support/shell-words.js';
import { readTextFile } from '../../../support/text-file.js';
import {
  describeEnd,
  PARSED_OUTPUT_BYTES,
  SOURCE_FILE,
  type Verdict,
  verdictOfUnfinished,
} from '../../common/exit.js';
import type { Exit } from '../../../process/command.js';
import type { Job, Workspace } from '../../tool.js';
import { runProgram, SHADOW_MEMORY_DUMP } from '../program.js';
import { judgeHarness, unsupportedResult } from './judge.js';
import { notesOn } from './notes.js';
import { parseReport, type RecordOf, recordsOf, type ReportRecord, requestFor } from './protocol.js';
import { verdictOfHarnesses } from './stage.js';
import { missingFeatures } from './unchecked.js';

export interface Verification {
  stage: StageRun;
  harnesses: HarnessResult[];
  /** False if a search ran out of time, as another run could then get further. */
  isRepeatable: boolean;
}

// Time reserved for the runtime to recover the values of an execution that never ends.
const GRACE_SECONDS = 2;

/** The verify stage of an example with harnesses: runs each one. `file` is rustc's name for the source. */
export async function runHarnesses(
  job: Job,
  { program, env, file }: { program: string; env: Environment; file: string },
  workspace: Workspace,
): Promise<Verification> {
  const timeout = job.timeouts.verify;
  const harnesses: HarnessResult[] = [];
  let seconds = 0;
  let output = '';
  let isRepeatable = true;
  const conclude = (verdict: Verdict): Verification => ({
    stage: { stage: 'verify', ...verdict, seconds, output: capOutput(output.replaceAll(file, SOURCE_FILE)) },
    harnesses,
    isRepeatable,
  });

  /** Runs the program in an empty folder, with what is left of the stage's time. */
  async function ask(label: string, request: Environment): Promise<{ exit: Exit; records: ReportRecord[] }> {
    const cwd = join(workspace.folder, `run-${label}`);
    const report = join(workspace.folder, `report-${label}.jsonl`);
    const timeoutSeconds = Math.max(timeout - seconds, 0.001);
    mkdirSync(cwd);
    const exit = await workspace.exec({
      program,
      args: [],
      env: {
        ...env,
        ...request,
        TMPDIR: cwd,
        BOOKRUNNER_REPORT: report,
        BOOKRUNNER_SECONDS: String(Math.ceil(Math.max(timeoutSeconds - GRACE_SECONDS, timeoutSeconds / 2))),
      },
      cwd: job.workingDir?.path ?? cwd,
      timeoutSeconds,
      isExample: true,
    });
    seconds += exit.seconds;
    output += exit.output.replace(SHADOW_MEMORY_DUMP, '');
    const text = readTextFile(report, PARSED_OUTPUT_BYTES);
    return { exit, records: text.error === undefined ? parseReport(text.text) : [] };
  }

  const { exit, records: listing } = await ask('list', {});
  const compiled = recordsOf(listing, 'harness').sort((a, b) => compareText(a.function, b.function));
  if (listing.at(-1)?.record !== 'listed' || compiled.length === 0) {
    return conclude(verdictOfUnfinished(exit, timeout) ?? NO_HARNESS);
  }
  const { requests } = job.harnessOptions;
  const requested = compiled.filter((harness) => isRequested(harness.function, requests));
  if (requests && requested.length === 0) return conclude(noneRequested(requests, compiled));
  const replayed = requested.filter((harness) => replayFor(job.harnessOptions.replay, harness.function));

  for (const declaration of replayed.length > 0 ? replayed : requested) {
    const name = declaration.function;
    const context = { job, file, listing, declaration };
    const unsupported = missingFeatures(context);
    if (unsupported.length > 0) {
      harnesses.push(unsupportedResult(context, unsupported));
      continue;
    }
    const { exit, records } = await ask(String(harnesses.length), requestFor(job, name));
    const summary = records.at(-1);
    if (summary?.record !== 'summary' || exit.stoppedFor) {
      harnesses.push({ name, verdict: 'failed', detail: 'its search did not finish' });
      return conclude(verdictOfUnfinished(exit, timeout) ?? crashOf(exit));
    }
    isRepeatable &&= !summary.outOfTime;
    harnesses.push(judgeHarness(context, { records, summary, output: exit.output }));
  }
  const [first] = harnesses;
  if (first && codeInMain(job.example.source) === 'kani')
    first.warnings = [...(first.warnings ?? []), MAIN_NOT_RUN];
  const verdict = verdictOfHarnesses(harnesses);
  if (verdict.status !== 'success' || !alsoRunsProgram(job)) return conclude(verdict);
  const run = await runProgram(job, { program, env, file }, workspace);
  const stage = {
    ...run,
    seconds: seconds + (run.seconds ?? 0),
    output: capOutput(output + (run.output ?? '')),
  };
  return { ...conclude(verdict), stage };
}

/** Harnesses do not replace what rustdoc would run: a `main` or a `#[test]` that fails must fail the example. */
function alsoRunsProgram({ example }: Job): boolean {
  return example.tags.testHarness || codeInMain(example.source) === 'plain';
}

const MAIN_NOT_RUN = "`main` was not run: it uses Kani's API, which works only under a harness";

const NO_HARNESS: Verdict = {
  status: 'crash',
  cause: {
    kind: 'crash',
    message: 'the example marks harnesses, but none was compiled',
    hint: 'look for a `cfg` that leaves them out, or a macro that is never called',
  },
};

function noneRequested({ filters }: FlagRequests, compiled: RecordOf<'harness'>[]): Verdict {
  const message = `no harness matches \`--harness ${filters.join(' --harness ')}\``;
  const hint = `the harnesses are ${compiled.map((harness) => harness.function).join(', ')}`;
  return { status: 'crash', cause: { kind: 'crash', key: 'no harness', message, hint } };
}

function crashOf(exit: Exit): Verdict {
  const why = /^error: (.*)/m.exec(exit.output)?.[1] ?? describeEnd(exit);
  return { status: 'crash', cause: { kind: 'crash', message: `the harness runtime gave no result: ${why}` } };
}

/** A shell command that runs the harnesses of the built program, and prints the runtime's own report. */
export function harnessCommand(job: Job, program: string, env: Environment): string {
  const ask = (request: Environment): string =>
    shellCommand([program], { ...env, BOOKRUNNER_REPORT: '/dev/stdout', ...request });
  const { failUncoverable = false, requests } = job.harnessOptions;
  const harnesses = discoverHarnesses(job.example.source).harnesses.filter(({ name }) =>
    isRequested(name, requests),
  );
  return [
    // With no harness named, the runtime lists all covers and harnesses, including those that macros generate.
    ...(harnesses.length === 0 || failUncoverable ? [ask({})] : []),
    ...harnesses.flatMap((harness) => [
      ...notesOn(harness, failUncoverable).map((note) => shellCommand(['echo', `${harness.name} ${note}`])),
      ask(requestFor(job, harness.name)),
    ]),
    ...(alsoRunsProgram(job) ? [shellCommand([program], env)] : []),
  ].join(' && ');
}
