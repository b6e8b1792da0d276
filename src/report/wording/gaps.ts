import type { RankedGap } from '../../results/rankings/gap-members.js';
import type { Evidence } from '../../results/rankings/gaps/schema.js';

const EVIDENCE: Record<Evidence, string> = {
  reference: 'rustc fails too, or the example is broken',
  named: 'the tool names it',
  line: 'it is at the line that the tool blames',
  gate: 'the examples that enable it fail',
  contrast: 'it separates the examples that fail from those that pass',
  cause: 'too thin to name a feature',
};

/** Why these failures are put down to the gap. */
export function evidenceOf({ evidence }: RankedGap): string {
  return evidence
    .map(({ kind, examples }) => EVIDENCE[kind] + (evidence.length > 1 ? ` (${examples})` : ''))
    .join('; ');
}

/** The commonest message, unless the name already says it. */
export function sampleMessageOf({ name, messages: [commonest] }: RankedGap): string | undefined {
  return commonest?.message === name ? undefined : commonest?.message;
}
