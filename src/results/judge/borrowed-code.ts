// Judges examples that borrow code: the earlier blocks that they continue, and preludes.
import { placeOf } from '../../example/example.js';
import type { Cause } from '../../model/stage.js';
import { BORROWED_MARKS, type SourceLine } from '../../props/compose/join.js';
import { definesName } from '../../props/compose/names.js';
import type { PreparedExample } from '../../props/prepare.js';
import { displayPath } from '../../support/paths.js';
import type { StageResult } from '../schema.js';

// rustc's messages for an unresolved name, from 1.63 on.
const UNRESOLVED_NAME =
  /^(?:cannot find [\w ,]+|.*use of (?:undeclared|unresolved) [\w ]+|unresolved imports?|no [\w ]+ named) `(\w+)/;

/**
 * The cause to report if borrowed code caused the expected error or panic. A broken earlier block would otherwise
 * satisfy any `compile_fail` or `should_panic` that continues it.
 */
export function borrowedFailure(example: PreparedExample, stage: StageResult): Cause | undefined {
  const hint = adviceIfBorrowed(example, stage);
  if (hint === undefined) return undefined;
  const message = `it failed before its own code: ${stage.cause?.message}`;
  return { kind: 'broken-example', message, line: stage.cause?.line, hint };
}

function adviceIfBorrowed(example: PreparedExample, stage: StageResult): string | undefined {
  const { diagnostics = [], panicked } = stage;
  if (panicked) {
    return isBorrowedPanic(example, stage)
      ? 'the panic is in a statement of an earlier block or a prelude; fix that, or make it a function'
      : undefined;
  }
  const errors = diagnostics.filter(({ level, line }) => level === 'error' && line !== undefined);
  const isAllBorrowed = errors.length > 0 && errors.every(({ line }) => borrowingAt(example, line));
  return isAllBorrowed && example.tags.errorCodes.length === 0
    ? 'every error is in an earlier block or a prelude; fix that, or tag this block with the error code that it means'
    : undefined;
}

/**
 * Whether borrowed code panicked. A panic inside a function or a library is charged to the calling statement, which is
 * known only from the markers that the program prints around the borrowed statements.
 */
function isBorrowedPanic({ sourceLines }: PreparedExample, { cause, output = '' }: StageResult): boolean {
  const line = sourceLines[(cause?.line ?? 0) - 1];
  if (line?.origin && !line.borrowed) return false;
  if (sourceLines.some(({ borrowed }) => borrowed === 'main')) return true;
  // A verifier runs no program, so its output has no markers.
  return output.includes(BORROWED_MARKS.start)
    ? !output.includes(BORROWED_MARKS.end)
    : line?.borrowed === 'statement';
}

/** For a compile error: offers `continues` for a name that an earlier block defines, or blames borrowed code. */
export function hintOnBorrowing(
  example: PreparedExample,
  cause: Cause,
  { diagnostics = [] }: StageResult,
): string | undefined {
  for (const { level, message } of diagnostics) {
    const name = level === 'error' ? UNRESOLVED_NAME.exec(message)?.[1] : undefined;
    const hint = name === undefined ? undefined : offerContinues(example, name);
    if (hint !== undefined) return hint;
  }
  return borrowingAt(example, cause.line) && (cause.hint ?? 'the error is in an earlier block or a prelude');
}

function offerContinues(example: PreparedExample, name: string): string | undefined {
  const unlinked: number[] = [];
  for (let later = example; later.previous; later = later.previous) {
    if (later.makeup.blocks.length === 1) unlinked.unshift(later.line);
    if (!definesName(later.previous.makeup.blocks.at(-1) ?? [], name)) continue;
    if (unlinked.length === 0) return undefined;
    const { file, line } = placeOf(later.previous);
    const blocks =
      unlinked.join() === String(example.line)
        ? 'this block'
        : `the block${unlinked.length > 1 ? 's on lines' : ' on line'} ${unlinked.join(', ')}`;
    return `\`${name}\` is defined at ${displayPath(file)}:${line}; write \`<!-- bookrunner: continues -->\` above ${blocks}`;
  }
  return undefined;
}

function borrowingAt({ sourceLines }: PreparedExample, line = 0): SourceLine['borrowed'] {
  return sourceLines[line - 1]?.borrowed;
}
