import type { ProblemLevels } from '../model/problem-codes.js';
import type { Problem } from '../model/problem.js';

/** Gives each problem the level that `[problems]` sets for its code. `denyWarnings` makes errors of the warnings. */
export function settleProblems(
  problems: readonly Problem[],
  levels: ProblemLevels,
  denyWarnings = false,
): Problem[] {
  const levelOf = new Map(Object.entries(levels));
  return problems.flatMap((problem) => {
    const level = levelOf.get(problem.code ?? '') ?? problem.severity;
    return level === 'off' ? [] : { ...problem, severity: denyWarnings ? 'error' : level };
  });
}
