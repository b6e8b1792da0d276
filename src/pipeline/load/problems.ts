import { dirname } from 'node:path';
import type { BookLocation } from '../../book/locate.js';
import type { ProblemLevels } from '../../model/problem-codes.js';
import type { Problem } from '../../model/problem.js';
import { displayPath } from '../../support/paths.js';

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

/** Drops the warnings about rustup's installed docs, which the user cannot fix, unless they affect a result. */
export function mendable(problems: readonly Problem[], locations: readonly BookLocation[]): Problem[] {
  const installed = locations.flatMap(({ path, isInstalled }) =>
    isInstalled ? `${displayPath(dirname(path))}/` : [],
  );
  return problems.filter(
    ({ severity, code, file }) =>
      severity === 'error' || code === 'unknown-tags' || !installed.some((folder) => file.startsWith(folder)),
  );
}
