import type { HarnessResult } from '../../model/harness.js';
import type { StageRun } from '../../model/stage.js';
import type { Exit } from '../../process/command.js';
import { discoverHarnesses } from '../../rust/harnesses/discover.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { capOutput } from '../../support/capped-output.js';
import { compareText } from '../../support/collections.js';
import { SOURCE_FILE, verdictOfUnfinished } from '../common/exit.js';
import { describeFailedConditions } from '../harnesses/conditions.js';
import type { Job } from '../tool.js';
import { unwindingHint } from './causes.js';
import { isAppended } from './harness.js';
import { readVerification } from './verification.js';

const NO_REPLAY = 'Kani cannot replay one execution, and looked at them all';

/** Builds the verify stage from the verification part of Kani's run. `tool` is the tool's name, for hints. */
export function verifyStageOf(
  exit: Exit,
  job: Job,
  tool: string,
): { stage: StageRun; harnesses?: HarnessResult[] } {
  const { example, timeouts, harnessOptions } = job;
  const unfinished = verdictOfUnfinished(exit, timeouts.verify);
  const { verdict, harnesses } = unfinished
    ? { verdict: unfinished, harnesses: [] }
    : readVerification(exit, SOURCE_FILE, harnessOptions.failUncoverable ?? false);
  const cause = verdict.cause && {
    ...verdict.cause,
    line: isAppended(verdict.cause.line, example) ? undefined : verdict.cause.line,
    hint: unwindingHint(verdict.cause, exit.output, tool, example.source) ?? verdict.cause.hint,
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
  const output = capOutput(exit.output + closingLines(own));
  return {
    stage: { stage: 'verify', ...verdict, cause, seconds: exit.seconds, output },
    harnesses: hasHarnesses(example.source) && own.length > 0 ? own : undefined,
  };
}

/** Lines that name failed global conditions. Kani lacks `fail_uncoverable`, so its own summary may say "verified". */
function closingLines(harnesses: readonly HarnessResult[]): string {
  const lines = harnesses.flatMap(({ name, conditions = [] }) => {
    const failed = describeFailedConditions(conditions);
    return failed === undefined ? [] : [`bookrunner: harness ${name} FAILED: ${failed}\n`];
  });
  return lines.join('');
}
