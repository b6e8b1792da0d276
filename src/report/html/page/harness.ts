import type { Check, HarnessResult } from '../../../model/harness.js';
import type { ExampleResult } from '../../../results/schema.js';
import { quoteWord } from '../../../support/shell-words.js';
import { placeOf } from './source.js';

const TONES: Record<Check['status'], string> = {
  SUCCESS: 'passed',
  SATISFIED: 'passed',
  FAILURE: 'failed',
  ERROR: 'failed',
  UNREACHABLE: 'warning',
  UNDETERMINED: 'warning',
  UNSATISFIABLE: 'warning',
};

/** The template data of `harness.hbs`. `rerun` is the command that runs the harness's example. */
export function harnessView(example: ExampleResult, harness: HarnessResult, rerun: string): object {
  const { checks = [], conditions = [], unsupported = [], unchecked = [], warnings = [] } = harness;
  const replayOf = (choices: string | undefined): string | false =>
    choices !== undefined && `${rerun} --replay ${quoteWord(choices)}`;
  return {
    ...harness,
    checks: checks.map((check) => ({
      ...check,
      tone: TONES[check.status],
      isCover: check.class === 'cover',
      place: check.line !== undefined && placeOf(example, check.line),
      replay: replayOf(check.replay),
    })),
    conditions: conditions.map((condition) => ({ ...condition, tone: TONES[condition.status] })),
    remarks: [
      ...unsupported.map((text) => ({ label: 'needs', text })),
      ...unchecked.map((text) => ({ label: 'unchecked', text })),
      ...warnings.map((text) => ({ label: 'warning', text })),
    ],
    replay: !checks.some(({ replay }) => replay === harness.replay) && replayOf(harness.replay),
  };
}
