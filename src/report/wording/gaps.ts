import { countedIn, handledIn } from '../../results/judge/grade.js';
import type { RankedGap } from '../../results/rankings/gap-members.js';
import type { Evidence } from '../../results/rankings/gaps/schema.js';
import { originOf } from '../../results/locate.js';
import type { ExampleResult, ToolResult } from '../../results/schema.js';
import { countOf } from '../../support/collections.js';

const CODE_COLUMNS = 160;

const EVIDENCE: Record<Evidence, string> = {
  props: 'props name it',
  reduced: 'the failures reduce to it',
  reference: 'even rustc fails',
  named: 'the tool names it',
  line: 'it is at the line that the tool blames',
  gate: 'the failing examples enable it',
  contrast: 'it separates the examples that fail from those that pass',
  cause: 'too little evidence to name a feature',
};

/** The evidence for attributing the failures to this gap. */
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

/** The line of code that a failure points at, with its place in the book. */
export function blamedCodeOf(
  example: ExampleResult,
  { cause }: ToolResult,
): { file: string; line: number; text: string } | undefined {
  const line = cause?.line ?? 0;
  const origin = originOf(example, line);
  const text = example.source?.split('\n')[line - 1]?.trim().slice(0, CODE_COLUMNS);
  return origin && text ? { ...origin, text } : undefined;
}
