// `output: next-block`: compares a program's stdout with the output that the book shows.
import { stripVTControlCharacters } from 'node:util';
import type { Cause, StageRun } from '../../model/stage.js';
import type { PreparedExample } from '../../props/prepare.js';
import type { ToolStage } from '../../tools/tool.js';
import { diffLines, matchesLines } from './line-diff.js';

/** The stages, with verify failed if the program ended as the book intends but printed something else. */
export function checkOutput(
  { output, tags }: Pick<PreparedExample, 'output' | 'tags'>,
  stages: readonly ToolStage[],
): { runs: StageRun[]; isUnchecked: boolean } {
  const runs = stages.map((stage): StageRun => {
    const { stdout, ...run } = stage;
    const endedAsIntended = tags.shouldPanic ? run.panicked : run.status === 'success';
    if (!output || stdout === undefined || !endedAsIntended) return run;
    const expected = significant(output.lines.map(({ text }) => text));
    const printed = significant(stdout.split('\n'));
    if (matchesLines(expected, printed)) return run;
    return { ...run, status: 'failure', panicked: undefined, cause: causeOf(expected, printed, output.line) };
  });
  return { runs, isUnchecked: output !== undefined && stages.at(-1)?.stdout === undefined };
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
