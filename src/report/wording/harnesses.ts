import { type Check, type HarnessResult, type Value, VERDICTS } from '../../model/harness.js';
import { placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { quoteWord } from '../../support/shell-words.js';
import { plainLine } from './plain-text.js';

type Books = Pick<Results, 'books'>;

/** Everything about one harness, as lines of plain text. */
export function harnessLines(results: Books, example: ExampleResult, harness: HarnessResult): string[] {
  const { name, verdict, detail, checks = [], conditions = [], unchecked = [], warnings = [] } = harness;
  const details = [
    ...checks.flatMap((check) => checkLines(results, example, check)),
    ...(conditions.length > 0 ? ['GLOBAL CONDITIONS:'] : []),
    ...conditions.map(({ name, status, reason }) => ` - ${name}: ${status} (${reason})`),
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
  const caveat = unchecked.length > 0 ? `; unchecked: ${unchecked.join(', ')}` : '';
  const headline = `${name}: ${verdict}${detail ? `: ${detail}` : ''}${caveat}`;
  return [headline, ...details.map((line) => `  ${line}`)].map(plainLine);
}

function checkLines(results: Books, example: ExampleResult, check: Check): string[] {
  const { status, description, line, values = [], replay } = check;
  const place = line === undefined ? undefined : placeInBook(results, example, line);
  return [
    `${status}: ${description.replace(/\s*\n\s*/g, ' ')}${place ? ` (at ${place.file}:${place.line})` : ''}`,
    ...(values.length > 0 ? [`  values: ${values.map(describeValue).join(', ')}`] : []),
    ...(replay === undefined
      ? []
      : [`  replay: --filter ${quoteWord(example.id)} --replay ${quoteWord(replay)}`]),
  ];
}

function describeValue({ name, type, value }: Value): string {
  return `${name === undefined ? '' : `${name}: `}${type} = ${value}`;
}

/** For `bookrunner.txt`: every harness under one tool. */
export function harnessSection(results: Results, tool: string): string[] {
  const totals = harnessTotals(results, tool);
  return totals === undefined ? [] : ['', totals, ...listHarnesses(results, tool)];
}

function listHarnesses(results: Results, tool: string): string[] {
  return results.examples.flatMap((example) => {
    const { harnesses = [], outcome } = example.results[tool] ?? {};
    if (harnesses.length === 0) return [];
    const isExpected =
      outcome === 'passed' &&
      harnesses.some(({ verdict }) => verdict === 'failed' || verdict === 'unsupported');
    const lines = harnesses.flatMap((harness) => harnessLines(results, example, harness));
    return [
      plainLine(`  ${example.id}${isExpected ? ' (as expected)' : ''}`),
      ...lines.map((line) => `    ${line}`),
    ];
  });
}

export function harnessTotals({ examples }: Results, tool: string): string | undefined {
  const harnesses = examples.flatMap(({ results }) => results[tool]?.harnesses ?? []);
  const counts = VERDICTS.flatMap((verdict) => {
    const count = harnesses.filter((harness) => harness.verdict === verdict).length;
    return count > 0 ? `${count} ${verdict}` : [];
  });
  return counts.length > 0
    ? plainLine(`Harnesses under ${tool}: ${counts.join(', ')}${conditionNote(harnesses)}`)
    : undefined;
}

/** The note on failed global conditions, for the totals of harnesses. Empty if none failed. */
export function conditionNote(harnesses: readonly HarnessResult[]): string {
  const unmet = harnesses.filter(({ conditions }) => conditions?.some(({ status }) => status === 'FAILURE'));
  return unmet.length > 0 ? `; a global condition failed in ${unmet.length}` : '';
}
