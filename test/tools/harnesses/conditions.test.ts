import { expect, test } from 'vitest';
import type { Check } from '../../../src/model/harness.js';
import { failsVerification, globalConditions } from '../../../src/tools/harnesses/conditions.js';

const check = (kind: string, status: Check['status']): Check => ({ class: kind, status, description: '' });
const PANIC = check('assertion', 'FAILURE');

test.each([
  { checks: [check('cover', 'UNREACHABLE')], enabled: [], statuses: [], fails: false },
  { checks: [PANIC], enabled: [], statuses: [], fails: true },
  { checks: [PANIC], enabled: ['panic'], statuses: ['SUCCESS'], fails: false },
  { checks: [check('assertion', 'SUCCESS')], enabled: ['panic'], statuses: ['FAILURE'], fails: true },
  { checks: [PANIC, check('unwind', 'FAILURE')], enabled: ['panic'], statuses: ['FAILURE'], fails: true },
  { checks: [PANIC, check('assertion', 'ERROR')], enabled: ['panic'], statuses: ['FAILURE'], fails: true },
  { checks: [check('cover', 'SATISFIED')], enabled: ['covers'], statuses: ['SUCCESS'], fails: false },
  { checks: [check('cover', 'UNDETERMINED')], enabled: ['covers'], statuses: ['UNDETERMINED'], fails: false },
  {
    checks: [check('cover', 'UNDETERMINED'), check('cover', 'UNSATISFIABLE')],
    enabled: ['covers'],
    statuses: ['FAILURE'],
    fails: true,
  },
  { checks: [PANIC], enabled: ['covers'], statuses: ['SUCCESS'], fails: true },
  {
    checks: [PANIC, check('cover', 'UNREACHABLE')],
    enabled: ['panic', 'covers'],
    statuses: ['SUCCESS', 'FAILURE'],
    fails: true,
  },
])(
  'conditions $enabled are $statuses, and verification fails: $fails (%#)',
  ({ checks, enabled, statuses, fails }) => {
    const names: string[] = enabled;
    const conditions = globalConditions(checks, {
      shouldPanic: names.includes('panic'),
      failUncoverable: names.includes('covers'),
    });
    expect(conditions.map(({ status }) => status)).toEqual(statuses);
    expect(failsVerification(checks, conditions)).toBe(fails);
  },
);
