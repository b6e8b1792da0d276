import type { Check, Condition } from '../../model/harness.js';
import { countOf } from '../../support/collections.js';

interface EnabledConditions {
  /** The harness has `#[kani::should_panic]`. */
  shouldPanic: boolean;
  failUncoverable: boolean;
}

/**
 * Evaluates a harness's enabled global conditions from its checks, under any tool. `isWhole` is false if only some of
 * the executions were explored.
 */
export function globalConditions(
  checks: readonly Check[],
  enabled: EnabledConditions,
  isWhole = true,
): Condition[] {
  return [
    ...(enabled.shouldPanic ? [shouldPanic(checks, isWhole)] : []),
    ...(enabled.failUncoverable ? [failUncoverable(checks)] : []),
  ];
}

/** Names the failed conditions, for a harness's verdict line. */
export function describeFailedConditions(conditions: readonly Condition[]): string | undefined {
  const names = conditions.flatMap(({ name, status }) => (status === 'FAILURE' ? [name] : []));
  if (names.length === 0) return undefined;
  return `the global condition${names.length > 1 ? 's' : ''} ${names.join(' and ')} failed`;
}

/** Whether a harness fails verification. With `should_panic`, failed checks count only through that condition. */
export function failsVerification(checks: readonly Check[], conditions: readonly Condition[]): boolean {
  if (conditions.some(({ status }) => status === 'FAILURE')) return true;
  return failedChecks(checks).length > 0 && !conditions.some(({ name }) => name === 'should_panic');
}

export function failedChecks(checks: readonly Check[]): Check[] {
  return checks.filter(({ status }) => status === 'FAILURE' || status === 'ERROR');
}

export function isPanic(check: Check): boolean {
  return check.class === 'assertion' && check.status === 'FAILURE';
}

function shouldPanic(checks: readonly Check[], isWhole: boolean): Condition {
  const name = 'should_panic';
  const failed = failedChecks(checks);
  if (failed.length === 0) {
    return isWhole
      ? { name, status: 'FAILURE', reason: 'encountered no panics, but at least one was expected' }
      : { name, status: 'UNDETERMINED', reason: 'encountered no panics, but not every execution was tried' };
  }
  return failed.every(isPanic)
    ? { name, status: 'SUCCESS', reason: 'encountered one or more panics as expected' }
    : { name, status: 'FAILURE', reason: 'encountered failures other than panics, which were unexpected' };
}

function failUncoverable(checks: readonly Check[]): Condition {
  const name = 'fail_uncoverable';
  const covers = checks.filter((check) => check.class === 'cover');
  const all = countOf(covers.length, 'cover');
  const open = covers.filter(({ status }) => status === 'UNDETERMINED').length;
  const missed = covers.filter(({ status }) => status !== 'SATISFIED').length - open;
  if (missed > 0) return { name, status: 'FAILURE', reason: `${missed} of ${all} not satisfied` };
  if (open > 0)
    return { name, status: 'UNDETERMINED', reason: `${open} of ${all} may or may not be satisfiable` };
  const reason = covers.length > 0 ? 'every cover was satisfied' : 'there are no covers';
  return { name, status: 'SUCCESS', reason };
}
