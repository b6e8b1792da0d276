import type { Check, Condition, HarnessResult } from '../../../model/harness.js';
import { followsAssertion } from '../../../rust/harnesses/assertions.js';
import { countOf } from '../../../support/collections.js';
import { describeFailedConditions, failsVerification, globalConditions } from '../../harnesses/conditions.js';
import { replayFor } from '../../harnesses/replay.js';
import { attributesOf, coversOf, failedChecksOf, type HarnessContext, positionOf } from './checks.js';
import { type RecordOf, recordsOf, type ReportRecord } from './protocol.js';
import { checksLeftOut, MUTABLE_STATICS, unwindingBounds } from './unchecked.js';

type Summary = RecordOf<'summary'>;

/** A search that ran to its end. */
export interface Search {
  records: readonly ReportRecord[];
  summary: Summary;
  output: string;
}

interface Findings extends Search {
  failures: Check[];
  conditions: Condition[];
  /** The reason that the search may have missed some executions. */
  doubt?: string;
  leftOut: string[];
}

type Conclusion = Pick<HarnessResult, 'verdict' | 'detail' | 'unsupported' | 'warnings'>;

const ONLY_A_REPLAY = 'that was only a replay';
const NEVER_GETS_THROUGH = 'no execution gets past its assumptions, so nothing after them is checked';

export function judgeHarness(context: HarnessContext, search: Search): HarnessResult {
  const { records, summary, output } = search;
  const failures = failedChecksOf(context, records, output);
  const unsupported = failures.filter((check) => check.class === 'unsupported_construct');
  // A real failure outranks an unsupported construct, unless the harness expects to panic.
  const shouldPanic = attributesOf(context).some(({ name }) => name === 'should_panic');
  if (unsupported.length > 0 && (shouldPanic || unsupported.length === failures.length)) {
    return unsupportedResult(
      context,
      unsupported.map(({ description }) => description),
    );
  }

  const doubt = whyNotWhole(context, search);
  const leftOut = checksLeftOut(context, records);
  const isWhole = doubt === undefined && !leftOut.includes(MUTABLE_STATICS);
  const checks = [
    ...(failures.length > 0 ? failures : checksOfTheSearch(context, summary, leftOut)),
    // A panic must not satisfy `should_panic` if the function named by `proof_for_contract` was never called.
    ...(shouldPanic && failures.length > 0 ? checksOfTheTarget(context, summary) : []),
    ...coversOf(context, records, isWhole),
  ];
  const failUncoverable = context.job.harnessOptions.failUncoverable ?? false;
  const conditions = globalConditions(checks, { shouldPanic, failUncoverable }, isWhole);
  const unchecked = [...leftOut, ...unwindingBounds(context)];
  const result = {
    ...identityOf(context),
    executions: summary.executions,
    checks,
    conditions: conditions.length > 0 ? conditions : undefined,
    unchecked: unchecked.length > 0 ? unchecked : undefined,
  };
  if (!failsVerification(checks, conditions))
    return { ...result, ...conclude(context, { ...search, failures, conditions, doubt, leftOut }) };

  const blamed = shouldPanic ? failures.find((check) => check.class !== 'assertion') : failures[0];
  const detail = [describeFailedConditions(conditions), `after ${countOf(summary.executions, 'execution')}`];
  return { ...result, verdict: 'failed', detail: detail.filter(Boolean).join(', '), replay: blamed?.replay };
}

/** The verdict on a search that found no unexpected failure. */
function conclude(context: HarnessContext, findings: Findings): Conclusion {
  const { summary, failures, doubt, leftOut } = findings;
  const unknown = doubt === ONLY_A_REPLAY ? undefined : whatIsUnknown(findings);
  if (unknown) return unknown;

  const executions = countOf(summary.executions, 'execution');
  const noneGotThrough = summary.completed === 0 && failures.length === 0 && doubt === undefined;
  const warnings = noneGotThrough
    ? [NEVER_GETS_THROUGH]
    : summary.cutOff > 0
      ? [`${countOf(summary.cutOff, 'execution')} went on for too long and had to be cut off`]
      : undefined;
  if (noneGotThrough && leftOut.length === 0 && !assertsBeforeAssuming(context, findings))
    return { verdict: 'vacuous', detail: `none of ${executions} got past its assumptions`, warnings };

  const rejected = failures.length > 0 ? 0 : summary.executions - summary.completed - summary.cutOff;
  const ran = rejected > 0 ? `${executions} (${summary.completed} met its assumptions)` : executions;
  if (doubt === undefined && leftOut.length === 0)
    return { verdict: 'proved', detail: `the whole tree of ${ran}`, warnings };
  const found = failures.length > 0 ? 'nothing but panics' : 'nothing failed';
  const detail =
    doubt === undefined ? `${found} in the whole tree of ${ran}` : `${found} in ${ran}, but ${doubt}`;
  return { verdict: 'tested', detail, warnings };
}

/** An `unsupported` verdict if the search was inconclusive, so that the harness neither passes nor fails. */
function whatIsUnknown({ summary, failures, conditions, doubt }: Findings): Conclusion | undefined {
  const needing = (need: string, why: string): Conclusion => ({
    verdict: 'unsupported',
    detail: `it needs ${need}: ${why}`,
    unsupported: [need],
  });
  const executions = countOf(summary.executions, 'execution');
  if (doubt !== undefined && summary.completed === 0 && failures.length === 0) {
    return summary.cutOff > 0
      ? needing('induction (`#[kani::recursion]`)', 'its recursion is too deep to follow')
      : needing('a solver', `none of ${executions} met its assumptions, but ${doubt}`);
  }
  const open = conditions.find(({ status }) => status === 'UNDETERMINED');
  return open && needing('a solver', `${open.name} is still undetermined after ${executions}`);
}

function assertsBeforeAssuming(context: HarnessContext, { records }: Search): boolean {
  return recordsOf(records, 'rejection').some((rejection) => {
    const position = positionOf(context, rejection);
    return position !== undefined && followsAssertion(context.job.example.source, position);
  });
}

function whyNotWhole({ job, declaration }: HarnessContext, { records, summary }: Search): string | undefined {
  const outside = recordsOf(records, 'outside').map(({ what }) => what);
  if (replayFor(job.harnessOptions.replay, declaration.function) !== undefined) return ONLY_A_REPLAY;
  if (summary.outOfTime) return 'time ran out before the search did';
  if (!summary.whole) return 'the tree is larger than the budget';
  if (!summary.watched) return 'this platform cannot detect its use of the clock, files or random numbers';
  return outside.length > 0 ? `it also depends on ${outside.join(' and ')}` : undefined;
}

/**
 * Failed checks for a search that found no failure but proves nothing: no execution ended, or none called the target.
 */
function checksOfTheSearch(context: HarnessContext, summary: Summary, leftOut: string[]): Check[] {
  const { completed, cutOff } = summary;
  const { line } = identityOf(context);
  if (completed === 0 && cutOff > 0 && !leftOut.includes('recursion')) {
    return [
      { class: 'unwind', status: 'FAILURE', description: 'no execution ever stopped making choices', line },
    ];
  }
  return completed > 0 ? checksOfTheTarget(context, summary) : [];
}

function checksOfTheTarget(context: HarnessContext, { targetCalled }: Summary): Check[] {
  const { target } = context.declaration;
  if (target === '' || targetCalled) return [];
  const description = `\`${target.replace(/ (?!as )(?<! as )/g, '')}\` has no contract, or the harness never calls it`;
  return [{ class: 'contract', status: 'FAILURE', description, line: identityOf(context).line }];
}

export function unsupportedResult(context: HarnessContext, unsupported: string[]): HarnessResult {
  return {
    ...identityOf(context),
    verdict: 'unsupported',
    detail: `it needs ${unsupported.join(' and ')}`,
    unsupported,
  };
}

function identityOf(context: HarnessContext): Pick<HarnessResult, 'name' | 'line'> {
  return { name: context.declaration.function, line: positionOf(context, context.declaration)?.line };
}
