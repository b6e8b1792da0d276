// Sums up the harnesses of an example as its verify stage.
import type { Check, HarnessResult } from '../../../model/harness.js';
import type { Cause } from '../../../model/stage.js';
import type { Verdict } from '../../common/exit.js';
import { failedChecks, isPanic } from '../../harnesses/conditions.js';

/** The status of the verify stage, which is that of its worst harness. */
export function verdictOfHarnesses(harnesses: readonly HarnessResult[]): Verdict {
  const failed = harnesses.filter(({ verdict }) => verdict === 'failed');
  const unsupported = harnesses.find(({ verdict }) => verdict === 'unsupported');
  const failures = failed.flatMap((harness) =>
    failedChecks(harness.checks ?? []).map((check) => ({ harness, check })),
  );
  const ofClass = (name: string): (typeof failures)[number] | undefined =>
    failures.find(({ check }) => check.class === name);

  // A replay that does not fit and a timeout say nothing about the example, so neither may satisfy an expected
  // failure.
  const misfit = ofClass('replay');
  if (misfit) {
    const hint = 'choose the example that it came from with `--filter`';
    return { status: 'crash', cause: { ...causeOfCheck(misfit.harness, misfit.check), kind: 'crash', hint } };
  }
  const endless = ofClass('timeout');
  if (endless) {
    const hint = 'look for a loop that never ends, or allow more with `--timeout SECONDS`';
    return {
      status: 'timeout',
      cause: { ...causeOfCheck(endless.harness, endless.check), kind: 'timeout', hint },
    };
  }

  const isPanicOnly = ({ checks = [], conditions = [] }: HarnessResult): boolean =>
    failedChecks(checks).every(isPanic) && conditions.every(({ status }) => status !== 'FAILURE');
  const worst = failed.find((harness) => !isPanicOnly(harness)) ?? failed[0];
  if (worst)
    return {
      status: 'failure',
      cause: causeOf(worst),
      panicked: (isPanicOnly(worst) && !unsupported) || undefined,
    };
  if (!unsupported) return { status: 'success' };
  const { name, detail, line } = unsupported;
  const key = unsupported.unsupported?.[0];
  return {
    status: 'unsupported',
    cause: { kind: 'unsupported', key, message: `harness ${name}: ${detail}`, line },
  };
}

function causeOf(harness: HarnessResult): Cause {
  const failed = failedChecks(harness.checks ?? []);
  const expectsPanic = harness.conditions?.some(({ name }) => name === 'should_panic');
  const check = failed.find((check) => !isPanic(check)) ?? (expectsPanic ? undefined : failed[0]);
  if (check) return causeOfCheck(harness, check);
  const condition = harness.conditions?.find(({ status }) => status === 'FAILURE');
  const message = `harness ${harness.name}: ${condition?.name}: ${condition?.reason}`;
  return { kind: 'assertion', key: condition?.name, message, line: harness.line };
}

const KINDS: Readonly<Record<string, Cause['kind']>> = {
  safety_check: 'memory-error',
  termination: 'signal',
  unstable_feature: 'unsupported',
  unsupported_construct: 'unsupported',
  unwind: 'unwinding',
};

function causeOfCheck({ name, line }: HarnessResult, check: Check): Cause {
  const [headline = ''] = check.description.split('\n');
  const kind = /^attempt to .* with overflow/.test(headline)
    ? 'overflow'
    : (KINDS[check.class] ?? 'assertion');
  const key = isPanic(check) ? undefined : (check.name ?? check.class);
  return { kind, key, message: `harness ${name}: ${headline.slice(0, 300)}`, line: check.line ?? line };
}
