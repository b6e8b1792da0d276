import { placeOf } from '../../example/example.js';
import { type Problem, warningAt } from '../../model/problem.js';
import type { Task } from '../../run/jobs.js';
import { compareText } from '../../support/collections.js';
import type { ToolResult } from '../schema.js';

/** Warns of each example that ran only one replayed execution. */
export function replayProblems(finished: ReadonlyMap<Task, ToolResult>): Problem[] {
  const replays = new Map(
    [...finished].flatMap(([{ example }, { replay }]) => (replay === undefined ? [] : [[example, replay]])),
  );
  return [...replays]
    .sort(([a], [b]) => compareText(a.id, b.id))
    .map(([example, replay]) =>
      warningAt(
        placeOf(example),
        'replay-only',
        `only the execution or polling order \`${replay}\` ran; to try them all, run without \`--replay\` and \`SCHEDULE\``,
      ),
    );
}
