import { blockerNameOf, causeMessageOf } from '../../results/rankings/blockers.js';
import { gradeOf } from '../../results/judge/grade.js';
import { placeInBook } from '../../results/locate.js';
import type { ExampleResult, Results, ToolResult } from '../../results/schema.js';
import { groupBy } from '../../support/collections.js';
import { harnessLines } from '../wording/harnesses.js';
import { fillTemplate } from '../wording/templates.js';

interface TestCase {
  name: string;
  file?: string;
  line?: number;
  time: number;
  failure?: { type?: string; message: string; text: string };
  error?: string;
  skipped?: string;
  output?: string;
}

/** `junit.xml`: a suite for each tool and book, and one for errors that belong to no example. */
export function renderJunit(results: Results): string {
  const books = [...groupBy(results.examples, ({ book }) => book)];
  const suites = [
    ...results.tools.flatMap(({ name: tool }) =>
      books.map(([book, examples]) => ({
        name: `${book} (${tool})`,
        cases: examples.flatMap((example) => {
          const result = example.results[tool];
          return result ? caseOf(results, example, result) : [];
        }),
      })),
    ),
    { name: 'Problems', cases: errorCases(results) },
  ].filter(({ cases }) => cases.length > 0);
  return fillTemplate('junit', {
    ...countsOf(suites.flatMap(({ cases }) => cases)),
    suites: suites.map((suite) => ({
      ...suite,
      // Jenkins treats everything before the last dot as a Java package.
      className: suite.name.replaceAll('.', '_'),
      ...countsOf(suite.cases),
    })),
  });
}

function caseOf(results: Results, example: ExampleResult, result: ToolResult): TestCase {
  const seconds = result.stages.reduce((sum, { seconds = 0 }) => sum + seconds, 0);
  return {
    name: example.id,
    ...placeInBook(results, example),
    time: Number(seconds.toFixed(3)),
    failure: result.outcome === 'failed' ? failureOf(results, example, result) : undefined,
    skipped: result.outcome === 'failed' ? undefined : whySkipped(result),
    output: result.harnesses?.flatMap((harness) => harnessLines(results, example, harness)).join('\n'),
  };
}

function failureOf(results: Results, example: ExampleResult, result: ToolResult): TestCase['failure'] {
  const { stage = 'check', output, command } = result.stages.at(-1) ?? {};
  const { file, line } = placeInBook(results, example, result.cause?.line);
  const message = `${stage}: ${causeMessageOf(result)}`;
  const hint = result.cause?.hint;
  const parts = [
    `${file}:${line}: ${message}`,
    hint && `hint: ${hint}`,
    result.cause?.diff ?? output?.trim(),
    command && `$ ${command}`,
  ];
  return {
    type: blockerNameOf(example, result) ?? 'outdated props',
    message,
    text: parts.filter(Boolean).join('\n\n'),
  };
}

/**
 * A known failure is reported as skipped, as in other test frameworks: it neither fails a build nor counts as a pass.
 */
function whySkipped(result: ToolResult): string | undefined {
  switch (gradeOf(result)) {
    case 'known':
      return `known to fail: ${result.reason ?? causeMessageOf(result)}${result.issue ? ` (${result.issue})` : ''}`;
    case 'unearned':
      return `rejected, but ${result.unearned}`;
    case 'ignored-by-props':
      return `ignored by props${result.reason ? `: ${result.reason}` : ''}`;
    case 'ignored':
      return result.reason ?? 'ignored by the book';
    default:
      return undefined;
  }
}

function errorCases({ problems, partial }: Results): TestCase[] {
  return [
    ...problems
      .filter(({ severity }) => severity === 'error')
      .map(({ file, line = 1, message }) => ({
        name: `${file}:${line}`,
        file,
        line,
        time: 0,
        error: message,
      })),
    ...(partial ? [{ name: 'the run', time: 0, error: 'interrupted: unfinished examples are missing' }] : []),
  ];
}

function countsOf(cases: TestCase[]): object {
  return {
    tests: cases.length,
    failures: cases.filter(({ failure }) => failure).length,
    errors: cases.filter(({ error }) => error).length,
    skipped: cases.filter(({ skipped }) => skipped).length,
    time: cases.reduce((sum, { time }) => sum + time, 0).toFixed(3),
  };
}
