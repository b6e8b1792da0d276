// Builds the entries of `results.json` from the examples and the tools' attempts.
import { publishedUrlOf } from '../../example/published-url.js';
import { unearnedRejection } from './annotated-errors.js';
import { valueFor } from '../../props/directive.js';
import type { PreparedExample } from '../../props/prepare.js';
import type { Task } from '../../run/jobs.js';
import { extended } from '../../support/collections.js';
import { displayPath, relativeTo } from '../../support/paths.js';
import { replayOf } from '../../tools/harnesses/replay.js';
import type { Attempt } from '../../tools/tool.js';
import { borrowedFailure, hintOnBorrowing } from './borrowed-code.js';
import { goesAsIntended, hasOutdatedProps } from './grade.js';
import { judgeBroken, type Judgement } from './judge.js';
import { intentFor, judgeUpTo, judgeWithProps } from './known-failures.js';
import { checkOutput } from './output.js';
import type { ExampleResult, ToolResult } from '../schema.js';

/** Judges a task. `attempt` is absent if the task has no job, as for an ignored example. */
export function toolResultOf(task: Task, attempt: Attempt | undefined): ToolResult {
  const { example, settings, job, goal, rustcErrors } = task;
  const { expectation, reason, despiteIgnore } = settings;
  if (example.defect !== undefined && expectation.kind !== 'ignore')
    return { ...judgeBroken(example.defect), despiteIgnore };
  const { runs, isUnchecked } = checkOutput(example, attempt?.stages ?? []);
  if (attempt?.unjudged !== undefined) {
    const stages = runs.map((stage) => ({ ...stage, expected: 'success' as const }));
    const { unjudged: reason, needsScope } = attempt;
    // Props that expect a stage to fail are outdated even if no later stage can be judged.
    const byProps = needsScope && expectation.kind === 'known-failure' && judgeUpTo(expectation, runs);
    if (byProps && hasOutdatedProps(byProps)) return { ...byProps, needsScope };
    return { outcome: 'ignored', stages, reason, needsScope, goal };
  }
  const judgement = withFailureExamined(task, judgeWithProps(settings, intentFor(example.tags, task), runs));
  const failsBySucceeding = judgement.cause?.kind === 'unexpected-success' && !hasOutdatedProps(judgement);
  const result = extended(judgement, {
    goal,
    rustcErrors,
    needsScope: (attempt?.needsScope && failsBySucceeding) || undefined,
    ...gapInProps(task, judgement),
    despiteIgnore,
    outputUnchecked:
      (isUnchecked &&
        (goal?.through ?? 'verify') === 'verify' &&
        judgement.outcome === 'passed' &&
        !judgement.known) ||
      undefined,
    harnesses: attempt?.harnesses,
    replay: job && attempt && replayOf(job, attempt),
  });
  for (const stage of result.stages) stage.seconds &&= Number(stage.seconds.toFixed(4));
  return result.known ? { ...result, reason } : result;
}

/**
 * Looks at why the last stage failed. An intended failure is no pass if it is in borrowed code, or is not what a
 * suite's annotations expect. An unintended compile error may get a hint.
 */
function withFailureExamined({ example, rustcErrors }: Task, judgement: Judgement): Judgement {
  const { stages, cause, known } = judgement;
  const last = stages.at(-1);
  if (!last?.cause || known) return judgement;
  if (goesAsIntended(judgement)) {
    const fault =
      borrowedFailure(example, last) ?? unearnedRejection(example, last, rustcErrors !== undefined);
    return fault ? { outcome: 'failed', stages, cause: fault } : judgement;
  }
  if (cause?.kind !== 'compile-error') return judgement;
  const hint = hintOnBorrowing(example, cause, last);
  return hint === undefined ? judgement : { ...judgement, cause: { ...cause, hint } };
}

/** The `gap` and `issue` from props. Props that predict a different failure describe another gap, and give none. */
function gapInProps(
  { example, tool, settings }: Task,
  { outcome, known }: Judgement,
): Pick<ToolResult, 'gap' | 'issue'> {
  const isPredicted = settings.expectation.kind === 'known-failure' || settings.shortfall !== undefined;
  if (outcome === 'failed' ? isPredicted : !known || outcome === 'ignored') return {};
  return {
    gap: valueFor(example.directives, 'gap', tool.name),
    issue: valueFor(example.directives, 'issue', tool.name),
  };
}

/** An example's entry in the results, before any tool has run. */
export function describeExample(example: PreparedExample): ExampleResult {
  const {
    id,
    book,
    file,
    line,
    chapters,
    part,
    info,
    edition,
    fingerprint,
    source,
    sourceLines,
    directives,
  } = example;
  return {
    id,
    book: book.name,
    file,
    line,
    chapters,
    part,
    heading: example.heading?.title,
    url: publishedUrlOf(example),
    tags: info,
    edition,
    preprocessor: example.preprocessor,
    fingerprint,
    source,
    origins: originsOf(example),
    hiddenLines: sourceLines.flatMap(({ hidden }, index) => (hidden ? [index + 1] : [])),
    props: directives.map(({ text, origin }) => ({
      text,
      file: displayPath(origin.file),
      line: origin.line,
    })),
    results: {},
  };
}

function originsOf({ sourceLines, book }: PreparedExample): ExampleResult['origins'] {
  const runs: ExampleResult['origins'] = [];
  for (const [index, { origin }] of sourceLines.entries()) {
    if (!origin) continue;
    const run = runs.at(-1);
    const continues =
      run?.file === origin.file && run.at + run.count === index + 1 && run.line + run.count === origin.line;
    if (continues) run.count++;
    else runs.push({ at: index + 1, count: 1, ...origin });
  }
  return runs.map((run) => ({ ...run, file: relativeTo(book.folder, run.file) }));
}
