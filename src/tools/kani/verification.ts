import type { HarnessResult } from '../../model/harness.js';
import type { Cause, Status } from '../../model/stage.js';
import type { Verdict } from '../common/exit.js';
import {
  describeFailedConditions,
  failedChecks,
  failsVerification,
  globalConditions,
  isPanic,
} from '../harnesses/conditions.js';
import { readTextDiagnostics } from '../common/text-diagnostics.js';
import type { Exit } from '../../process/command.js';
import { causeOfCbmcFault, causeOfCheck, isExit, mostTelling } from './causes.js';
import { faultOfCompiler, unreadable } from './compilation.js';
import { type HarnessReport, type KaniReport, readKaniOutput } from './output.js';

export interface Verification {
  verdict: Verdict;
  harnesses: HarnessResult[];
}

interface Judged {
  result: HarnessResult;
  /** Absent if the harness holds. */
  cause?: Cause;
  panicked?: boolean;
}

const NO_HARNESS: Cause = {
  kind: 'crash',
  key: 'no harness',
  message: 'Kani found no harness, so nothing was verified',
};

/** The verdict on a verification that exited by itself. Only a complete, consistent report can pass. */
export function readVerification(exit: Exit, file: string, failUncoverable: boolean): Verification {
  const report = readKaniOutput(exit.output, file);
  if (report.harnesses.length === 0) {
    if (report.foundNoHarness) return { verdict: { status: 'crash', cause: NO_HARNESS }, harnesses: [] };
    // The same source passed codegen, so this is a crash and not a verify failure that props could expect.
    const { cause } = faultOfCompiler(exit, readTextDiagnostics(exit.output, file)) ?? unreadable(exit);
    return { verdict: { status: 'crash', cause }, harnesses: [] };
  }

  const judged = report.harnesses.map((harness) => judgeHarness(harness, failUncoverable));
  const harnesses = judged.map(({ result }) => result);
  const causes = judged.flatMap(({ cause }) => cause ?? []);
  const fault = causes.find((cause) => ['timeout', 'crash'].includes(statusOf(cause)));
  if (fault) return { verdict: { status: statusOf(fault), cause: fault }, harnesses };
  if (!isConsistent(report, exit)) return { verdict: unreadable(exit), harnesses: [] };

  const cause = mostTelling(causes);
  if (!cause) return { verdict: { status: 'success' }, harnesses };
  const panicked = judged.every((harness) => !harness.cause || harness.panicked);
  return { verdict: { status: statusOf(cause), cause, panicked: panicked || undefined }, harnesses };
}

function judgeHarness(report: HarnessReport, failUncoverable: boolean): Judged {
  const { name, checks, shouldPanic } = report;
  const fault = checks.length === 0 ? causeOfCbmcFault(report.remarks) : undefined;
  if (fault) return { result: { name, verdict: 'failed', detail: fault.message }, cause: fault };

  const failed = failedChecks(checks);
  const conditions = globalConditions(checks, { shouldPanic, failUncoverable });
  const result: HarnessResult = {
    name,
    verdict: 'proved',
    checks: checks.filter((check) => check.class === 'cover' || failed.includes(check)),
    conditions: conditions.length > 0 ? conditions : undefined,
  };
  // Kani accepts a few unsupported constructs as the panic that `should_panic` expects. bookrunner does not.
  const causes = failed.flatMap((check) => {
    const cause = causeOfCheck(check);
    return shouldPanic && isPanic(check) && cause.kind !== 'unsupported' ? [] : [cause];
  });
  if (causes.length === 0 && !failsVerification(checks, conditions)) {
    const isUnreached = checks.length > 0 && checks.every(({ status }) => status === 'UNREACHABLE');
    return { result: isUnreached ? { ...result, warnings: ['none of its checks can be reached'] } : result };
  }

  const unmet = conditions.flatMap(({ name, status, reason }): Cause[] =>
    status === 'FAILURE' ? [{ kind: 'assertion', key: name, message: `${name}: ${reason}` }] : [],
  );
  const cause = mostTelling([...causes, ...unmet]);
  const unsupported = new Set(causes.flatMap(({ kind, key }) => (kind === 'unsupported' && key) || []));
  return {
    result: {
      ...result,
      verdict: cause?.kind === 'unsupported' ? 'unsupported' : 'failed',
      detail: [cause?.message, describeFailedConditions(conditions)].filter(Boolean).join('; '),
      unsupported: unsupported.size > 0 ? [...unsupported] : undefined,
    },
    cause,
    panicked:
      unmet.length === 0 &&
      unsupported.size === 0 &&
      failed.every((check) => isPanic(check) && !isExit(check)),
  };
}

/** Whether the exit code, the closing line, and each harness's verdict, summary and checks all agree. */
function isConsistent({ harnesses, totals }: KaniReport, { code }: Exit): boolean {
  const failed = harnesses.filter(({ verdict }) => verdict === 'FAILED').length;
  return (
    code === (failed > 0 ? 1 : 0) &&
    totals?.failed === failed &&
    totals.verified === harnesses.length - failed &&
    harnesses.every(({ checks, counted, verdict, shouldPanic }) => {
      const fails = failsVerification(
        checks,
        globalConditions(checks, { shouldPanic, failUncoverable: false }),
      );
      return (
        verdict === (fails ? 'FAILED' : 'SUCCESSFUL') &&
        (counted.failed > 0 || fails || checks.every(({ status }) => status !== 'UNDETERMINED')) &&
        counted.failed === checks.filter(({ status }) => status === 'FAILURE').length &&
        counted.covers === checks.filter((check) => check.class === 'cover').length
      );
    })
  );
}

function statusOf({ kind }: Cause): Status {
  if (kind === 'timeout' || kind === 'unsupported' || kind === 'crash') return kind;
  return kind === 'out-of-memory' ? 'crash' : 'failure';
}
