import { type HarnessResult, VERDICTS } from '../../model/harness.js';
import type { Results, ToolResult } from '../../results/schema.js';
import { conditionNote, harnessLines } from '../wording/harnesses.js';
import { plainLine } from '../wording/plain-text.js';
import { colors } from './colors.js';
import { describePlace } from './places.js';

// A run of at most this many examples shows their harnesses in full.
const SHOWN_IN_FULL = 5;

/** The harnesses of the examples that did not fail: all of them in a small run, or else those with a warning. */
export function harnessBlock(results: Results, tool: string): string[] {
  const isSmall = results.examples.length <= SHOWN_IN_FULL;
  return results.examples.flatMap((example) => {
    const result = example.results[tool];
    if (!result || result.outcome === 'failed') return [];
    const under = results.tools.length > 1 ? plainLine(` (${tool})`) : '';
    return (result.harnesses ?? []).flatMap((harness) => {
      const place = describePlace(results, example, harness.line) + under;
      if (!isSmall)
        return (harness.warnings ?? []).map(
          (text) => `${place}: ${colors.cyan('note')}: ${plainLine(`${harness.name}: ${text}`)}`,
        );
      const [headline, ...details] = harnessLines(results, example, harness);
      return [
        `${place}: ${headline}${isExcused(harness, result) ? colors.green(' (as expected)') : ''}`,
        ...details,
      ];
    });
  });
}

/** The counts of verdicts, as in `8 proved, 3 refuted as expected`. `failed` means that the example fails. */
export function harnessCounts({ examples }: Results, tool: string): string | undefined {
  const words = examples.flatMap(({ results }) => {
    const result = results[tool];
    return result?.harnesses?.map((each) => each.verdict + (isExcused(each, result) ? EXCUSED : '')) ?? [];
  });
  const counts = VERDICTS.flatMap((verdict) => [verdict, verdict + EXCUSED]).flatMap((word) => {
    const count = words.filter((each) => each === word).length;
    if (count === 0) return [];
    return word === 'failed'
      ? colors.red(`${count} failed`)
      : `${count} ${word.replace('failed', 'refuted')}`;
  });
  const harnesses = examples.flatMap(({ results }) => results[tool]?.harnesses ?? []);
  return counts.length > 0 ? counts.join(', ') + conditionNote(harnesses) : undefined;
}

const EXCUSED = ' as expected';

function isExcused({ verdict }: HarnessResult, { outcome }: ToolResult): boolean {
  return outcome === 'passed' && (verdict === 'failed' || verdict === 'unsupported');
}
