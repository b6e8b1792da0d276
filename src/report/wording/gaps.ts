import { countedIn, handledIn } from '../../results/judge/grade.js';
import type { RankedGap } from '../../results/rankings/gap-members.js';
import type { Evidence } from '../../results/rankings/gaps/schema.js';
import { countOf } from '../../support/collections.js';

const EVIDENCE: Record<Evidence, string> = {
  reference: 'even rustc fails',
  named: 'the tool names it',
  line: 'it is at the line that the tool blames',
  gate: 'the failing examples enable it',
  contrast: 'it separates the examples that fail from those that pass',
  cause: 'too thin to name a feature',
};

/** Why these failures are put down to the gap. */
export function evidenceOf({ evidence, users, features }: RankedGap): string {
  return [
    ...evidence.map(({ kind, examples }) => EVIDENCE[kind] + (evidence.length > 1 ? ` (${examples})` : '')),
    ...(features ? ['the same examples fail with each of these, so they cannot be told apart'] : []),
    ...(users ? [`${handledIn(users)} of ${countOf(countedIn(users), 'example')} with it passed`] : []),
  ].join('; ');
}

/** The commonest message, unless the name already says it. */
export function sampleMessageOf({ name, messages: [commonest] }: RankedGap): string | undefined {
  return commonest?.message === name ? undefined : commonest?.message;
}
