import type { Harness } from '../../../rust/harnesses/discover.js';

/** Notes for a reproduction command, on the failures that the runtime's exit code does not show. */
export function notesOn({ shouldPanic, target }: Harness, failUncoverable: boolean): string[] {
  return [
    failUncoverable &&
      'each of its "declared" covers above has a "satisfied" record below (fail_uncoverable)',
    shouldPanic && 'there are "failure" records below, all of the class "assertion" (should_panic)',
    target && 'the summary below has "targetCalled":true (proof_for_contract)',
  ].flatMap((condition) => (condition ? `fails, whatever the exit code, unless ${condition}` : []));
}
