import type { Check, Condition } from '../../model/harness.js';
import { countOf } from '../../support/collections.js';

export interface EnabledConditions {
  /** The harness has `#[kani::should_panic]`. */
  shouldPanic: boolean;
  failUncoverable: boolean;
}

/** The enabled global conditions of a harness. They need only its checks, so they hold for every tool. */
export function globalConditions(checks: readonly Check[], enabled: EnabledConditions): Condition[] {
  return [
    ...(enabled.shouldPanic ? [shouldPanic(checks)] : []),
    ...(enabled.failUncoverable ? [failUncoverable(checks)] : []),
  ];
}

/** Whether a harness fails verification. Under `should_panic`, that condition alone judges its failed checks. */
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

function shouldPanic(checks: readonly Check[]): Condition {
  const name = 'should_panic';
  const failed = failedChecks(checks);
  if (failed.length === 0) {
    return { name, status: 'FAILURE', reason: 'encountered no panics, but at least one was expected' };
  }
  return failed.every(isPanic)
    ? { name, status: 'SUCCESS', reason: 'encountered one or more panics as expected' }
    : { name, status: 'FAILURE', reason: 'encountered failures other than panics, which were unexpected' };
}

function failUncoverable(checks: readonly Check[]): Condition {
  const name = 'fail_uncoverable';
  const covers = checks.filter((check) => check.class === 'cover');
  const missed = covers.filter(({ status }) => status !== 'SATISFIED').length;
  if (missed > 0) {
    return {
      name,
      status: 'FAILURE',
      reason: `${missed} of ${countOf(covers.length, 'cover')} not satisfied`,
    };
  }
  const reason = covers.length > 0 ? 'every cover was satisfied' : 'there are no covers';
  return { name, status: 'SUCCESS', reason };
}
