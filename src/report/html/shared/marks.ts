// The bars that show how each stage of an example went.
import type { Stage } from '../../../model/stage.js';
import { gradeOf } from '../../../results/judge/grade.js';
import type { ToolResult } from '../../../results/schema.js';

/** How one stage's bar is drawn. */
export type Mark = 'passed' | 'rejected' | 'unearned' | 'known' | 'failed' | 'none';

export const MARK_LABELS: Record<Mark, string> = {
  passed: 'succeeded',
  rejected: 'failed as the book intends',
  unearned: 'rejected for another reason',
  known: 'failed as props expect',
  failed: 'not as expected',
  none: 'not run',
};

// A copy of `STAGES`, as importing that would bundle zod into the page.
export const BARS = ['check', 'codegen', 'verify'] as const satisfies Stage[];

export function markOf(result: ToolResult, stage: Stage): Mark {
  const run = result.stages.find((run) => run.stage === stage);
  if (!run || run.implied) return 'none';
  const grade = gradeOf(result);
  if (run === result.stages.at(-1) && (grade === 'failed' || grade === 'known' || grade === 'unearned'))
    return grade;
  return run.status === 'success' ? 'passed' : 'rejected';
}
