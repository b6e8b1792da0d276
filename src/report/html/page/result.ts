import { formatRatio, MEASURES } from '../../../coverage/totals.js';
import type { Coverage } from '../../../model/coverage.js';
import { blockerNameOf, causeMessageOf } from '../../../results/rankings/blockers.js';
import { type Grade, gradeOf } from '../../../results/judge/grade.js';
import type { Trend } from '../../../results/history/schema.js';
import { originOf } from '../../../results/locate.js';
import type { ExampleResult, StageResult, ToolResult } from '../../../results/schema.js';
import type { Detail, Index } from '../shared/data.js';
import { linkTo, webLinkOf } from '../shared/links.js';
import { MARK_LABELS, markOf } from '../shared/marks.js';
import { formatCountOf, GRADE_LABELS } from '../shared/meter.js';
import { changesIn, flips } from '../shared/trend.js';
import { harnessView } from './harness.js';
import { rerunCommand } from './rerun.js';
import { placeOf } from './source.js';

const DIFF_TONES: Record<string, string> = { '-': 'failed', '+': 'passed' };

/** The template data of `result.hbs`: one tool's result for an example. */
export function resultView(
  { invocation, tools, rows, runs = [] }: Index,
  { example, propsCommands }: Detail,
  tool: string,
  result: ToolResult,
): object {
  const rerun = rerunCommand(invocation, example.id, tool);
  const grade = gradeOf(result);
  const blocker = blockerNameOf(example, result);
  const gap = rows.find(({ id }) => id === example.id)?.cells[tools.findIndex(({ name }) => name === tool)]
    ?.gap;
  const last = result.stages.at(-1);
  return {
    tool,
    grade,
    label: GRADE_LABELS[grade],
    explanation: explanationOf(grade, result),
    outputUnchecked: result.outputUnchecked,
    despiteIgnore: result.despiteIgnore,
    cause: blocker && {
      message: causeMessageOf(result),
      hint: result.cause?.hint,
      reduced: result.reduced?.trimEnd(),
      issue: webLinkOf(result.issue),
      diff: result.cause?.diff?.split('\n').map((text) => ({ text, tone: DIFF_TONES[text.charAt(0)] })),
      place: placeOf(example, result.cause?.line),
      href: linkTo('outline', { tool, cause: blocker }),
      gap: gap !== undefined && gap !== blocker && { name: gap, href: linkTo('outline', { tool, gap }) },
    },
    trend: result.trend && trendView(result.trend, runs),
    harnesses: result.harnesses?.map((harness) => harnessView(example, harness, rerun)),
    stages: result.stages
      .filter(({ implied }) => !implied)
      .map((run) => ({
        ...run,
        mark: markOf(result, run.stage),
        markLabel: MARK_LABELS[markOf(result, run.stage)],
        open: run === last && !result.harnesses && Boolean(run.output?.trim()),
        time: run.seconds === undefined ? sharedTimeOf(run, result) : formatSeconds(run.seconds),
        output: outputOf(example, run.output ?? ''),
        command: run !== last && run.command,
      })),
    coverage: result.coverage && coverageView(result.coverage),
    commands: [
      { title: 'Reproduce', command: last && (last.command ?? rerun) },
      { title: 'Expect this in its props', command: propsCommands[tool] },
    ].filter(({ command }) => command),
  };
}

function explanationOf(
  grade: Grade,
  { reason, stages, goal, unearned, cause }: ToolResult,
): string | undefined {
  const because = reason ? `: ${reason}` : '.';
  switch (grade) {
    case 'known':
      return `Its props expect this failure${because}`;
    case 'ignored-by-props':
      return `Its props ignore it${because}`;
    case 'ignored':
      return reason ?? 'The book marks it as ignored.';
    case 'improved':
      return `It counts as handled, and fails the run until it is blessed: ${cause?.message}.`;
    case 'unearned':
      return `The tool rejects it, but that does not count as a correct rejection: ${unearned}.`;
    case 'passed':
      if (goal?.validity === 'invalid') return 'The tool rejects it, and so does rustc.';
      return stages.at(-1)?.expected === 'failure' ? 'It fails, and the book intends that.' : undefined;
    case 'failed':
      return undefined;
  }
}

function trendView(trend: Trend, runs: string[]): object {
  const { failsSince, passedBefore, recent } = trend;
  const passes = recent.filter(Boolean).length;
  return {
    since: failsSince !== undefined && { label: runs[failsSince], passedBefore },
    changes: flips(trend) && changesIn(trend),
    label: `It passed in ${passes} of its last ${formatCountOf(recent.length, 'run')}.`,
    marks: recent.map((passed) => (passed ? 'passed' : 'failed')),
  };
}

/** The label for a check that has no time of its own, because one process did both check and codegen. */
function sharedTimeOf({ stage }: StageResult, { stages }: ToolResult): string {
  return stage === 'check' && stages[1]?.seconds !== undefined ? 'with codegen' : '';
}

function formatSeconds(seconds: number): string {
  return seconds >= 1
    ? `${seconds.toFixed(1)} s`
    : seconds < 0.001
      ? '<1 ms'
      : `${Math.round(seconds * 1000)} ms`;
}

/** Splits the output at each `example.rs:LINE`, and adds that line's place in the book. */
function outputOf(example: ExampleResult, output: string): object[] {
  if (output.trim() === '') return [];
  return output
    .replaceAll('\r\n', '\n')
    .trimEnd()
    .split(/(example\.rs:\d+(?::\d+)?)/)
    .map((text, index) => {
      const line = index % 2 === 1 ? Number(text.split(':')[1]) : 0;
      return { text, place: originOf(example, line) && placeOf(example, line) };
    });
}

function coverageView({ recordings, totals, note }: Coverage): object {
  const parts = MEASURES.map((measure) => `${measure} ${formatRatio(totals[measure], '%')}`);
  return { summary: recordings.length > 0 && `Reached: ${parts.join(', ')}`, note };
}
