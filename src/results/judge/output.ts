// `output: next-block`: compares a program's stdout with the output that the book shows.
import { stripVTControlCharacters } from 'node:util';
import type { Cause, StageRun } from '../../model/stage.js';
import { wrongEnding } from '../../props/ending.js';
import { intentOf } from '../../props/expectation.js';
import type { PreparedExample } from '../../props/prepare.js';
import type { ToolStage } from '../../tools/tool.js';
import { diffLines, matchesLines } from './line-diff.js';

/** The stages, with verify failed if the program ended as the book intends but printed something else. */
export function checkOutput(
  example: PreparedExample,
  stages: readonly ToolStage[],
): { runs: StageRun[]; isUnchecked: boolean } {
  const { output } = example;
  const runs = stages.map((stage): StageRun => {
    const { stdout, ...run } = stage;
    if (!output || stdout === undefined || !endedAsIntended(example, run)) return run;
    const expected = significant(output.lines.map(({ text }) => text));
    const printed = significant(stdout.split('\n'));
    if (matchesLines(expected, printed)) return run;
    return { ...run, status: 'failure', panicked: undefined, cause: causeOf(expected, printed, output.line) };
  });
  return { runs, isUnchecked: output !== undefined && stages.at(-1)?.stdout === undefined };
}

/** True for every ending that can pass, so that none passes with its output unread. */
function endedAsIntended({ tags, book }: PreparedExample, run: StageRun): boolean {
  const { status, cause, panicked } = run;
  if (!tags.shouldPanic) return status === 'success';
  if (panicked) return true;
  if (status !== 'failure' || !cause) return false;
  // A doc comment gets Cargo's verdict, which takes any unsuccessful exit for a panic.
  if (book.source === 'doc-comments' && cause.kind !== 'memory-error') return true;
  return wrongEnding(intentOf(tags), run, cause) === undefined;
}

/** Drops trailing whitespace from each line, and trailing empty lines. */
export function significant(lines: string[]): string[] {
  const trimmed = lines.map((line) => line.trimEnd());
  return trimmed.slice(0, trimmed.findLastIndex((line) => line !== '') + 1);
}

function causeOf(expected: string[], printed: string[], line: number): Cause {
  const onlyInColour = matchesLines(expected, significant(printed.map(stripVTControlCharacters)));
  const hint = onlyInColour
    ? 'it differs only by the escape codes that the program prints'
    : printed.length === 0
      ? 'nothing was printed to stdout; stderr is not compared'
      : undefined;
  const message = `the output differs from the block on line ${line}`;
  return { kind: 'wrong-output', message, hint, diff: diffLines(expected, printed).join('\n') };
}
