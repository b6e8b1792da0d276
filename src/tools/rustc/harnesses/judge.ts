import { replayFor } from '../../harnesses/replay.js';
import type { Check, HarnessResult } from '../../../model/harness.js';
import { sharedNameIn } from '../../../rust/harnesses/target.js';
import { countOf } from '../../../support/collections.js';
import { failsVerification, globalConditions } from '../../harnesses/conditions.js';
import { coversOf, failedChecksOf, type HarnessContext, positionOf } from './checks.js';
import { type RecordOf, recordsOf, type ReportRecord } from './protocol.js';

type Summary = RecordOf<'summary'>;

/** The result of a harness that asks for what only Kani can do. Running it would check something else. */
export function missingFeatures(context: HarnessContext): HarnessResult | undefined {
  const { job, declaration } = context;
  const shared = declaration.resolved && sharedNameIn(job.example.source, declaration.resolved);
  if (shared) return unsupportedResult(context, [`a way to tell apart the items named \`${shared}\``]);
  const stubs = attributesOf(context).filter(({ name }) => name === 'stub' || name === 'stub_verified');
  if (stubs.length === 0) return undefined;
  return unsupportedResult(context, [...new Set(stubs.map(({ name }) => `stubs (\`#[kani::${name}]\`)`))]);
}

/** The verdict on a search that ran to its end. */
export function judgeHarness(
  context: HarnessContext,
  records: readonly ReportRecord[],
  summary: Summary,
): HarnessResult {
  const { job } = context;
  const failures = failedChecksOf(context, records);
  const unsupported = failures.filter((check) => check.class === 'unsupported_construct');
  // A panic that was found first is a failure whatever else the harness needs.
  const shouldPanic = attributesOf(context).some(({ name }) => name === 'should_panic');
  if (unsupported.length > 0 && (shouldPanic || unsupported.length === failures.length)) {
    return unsupportedResult(
      context,
      unsupported.map(({ description }) => description),
    );
  }

  const doubt = whyNotWhole(context, records, summary);
  const checks = [
    ...(failures.length > 0 ? failures : checksOfTheSearch(context, summary)),
    // Panics that never get to the target say nothing about its contract.
    ...(shouldPanic && failures.length > 0 ? checksOfTheTarget(context, summary) : []),
    ...coversOf(context, records, doubt === undefined),
  ];
  const conditions = globalConditions(checks, {
    shouldPanic,
    failUncoverable: job.harnessOptions.failUncoverable ?? false,
  });
  const unchecked = [
    ...recordsOf(records, 'unchecked').map(({ what }) => what),
    ...attributesOf(context).flatMap((attribute) =>
      attribute.name === 'unwind' ? `unwind(${attribute.arguments})` : [],
    ),
  ];
  const result = {
    ...identityOf(context),
    executions: summary.executions,
    checks,
    conditions: conditions.length > 0 ? conditions : undefined,
    unchecked: unchecked.length > 0 ? unchecked : undefined,
  };
  const executions = countOf(summary.executions, 'execution');

  if (failsVerification(checks, conditions)) {
    const blamed = shouldPanic ? failures.find((check) => check.class !== 'assertion') : failures[0];
    return { ...result, verdict: 'failed', detail: `after ${executions}`, replay: blamed?.replay };
  }
  if (summary.completed === 0 && failures.length === 0) {
    const warning =
      doubt === undefined
        ? 'its assumptions exclude every execution, so it checks nothing'
        : 'no execution that was tried met its assumptions, so it checked nothing; smaller types may help';
    return {
      ...result,
      verdict: 'vacuous',
      detail: `none of ${executions} got past its assumptions`,
      warnings: [warning],
    };
  }
  const rejected = shouldPanic ? 0 : summary.executions - summary.completed - summary.cutOff;
  const met = rejected > 0 ? ` (${summary.completed} met its assumptions)` : '';
  if (doubt === undefined)
    return { ...result, verdict: 'proved', detail: `the whole tree of ${executions}${met}` };
  const found = shouldPanic ? 'nothing but panics' : 'nothing failed';
  const warnings =
    summary.cutOff > 0
      ? [`${countOf(summary.cutOff, 'execution')} kept making choices and had to be cut off`]
      : undefined;
  return { ...result, verdict: 'tested', detail: `${found} in ${executions}${met}, but ${doubt}`, warnings };
}

/** Why the executions that ran may not be all there are. */
function whyNotWhole(
  { job, declaration }: HarnessContext,
  records: readonly ReportRecord[],
  summary: Summary,
): string | undefined {
  const outside = recordsOf(records, 'outside').map(({ what }) => what);
  if (replayFor(job.harnessOptions.replay, declaration.function) !== undefined)
    return 'that was only a replay';
  if (summary.outOfTime) return 'time ran out before the search did';
  if (!summary.whole) return 'the tree is larger than the budget';
  return outside.length > 0 ? `it also depends on ${outside.join(' and ')}` : undefined;
}

/** Ways in which a search without a failure still shows nothing, and must not pass. */
function checksOfTheSearch(context: HarnessContext, summary: Summary): Check[] {
  const { completed, cutOff } = summary;
  const { line } = identityOf(context);
  if (completed === 0 && cutOff > 0) {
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

function unsupportedResult(context: HarnessContext, unsupported: string[]): HarnessResult {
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

function attributesOf({ listing, declaration }: HarnessContext): RecordOf<'attribute'>[] {
  return recordsOf(listing, 'attribute').filter((attribute) => attribute.function === declaration.function);
}
