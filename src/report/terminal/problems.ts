import type { Problem } from '../../model/problem.js';
import { countOf, groupBy } from '../../support/collections.js';
import { plainLine } from '../wording/plain-text.js';
import { colors } from './colors.js';
import { someOf } from './places.js';

const LISTED_PLACES = 3;
// The most distinct messages that a summary shows for one code. Errors get more, as each must be fixed.
const LISTED_MESSAGES = { error: 10, warning: 3 };

export function renderProblem(problem: Problem): string {
  const { severity, code, message } = problem;
  const label = severity === 'error' ? colors.red('error') : colors.yellow('warning');
  // Any lines after the first are the output of a program that failed.
  const [headline = '', ...output] = message.split('\n').map(plainLine);
  return [
    `${placeOf(problem)}: ${label}: ${headline}${code ? colors.dim(plainLine(` [${code}]`)) : ''}`,
    ...output.map((line) => `  ${colors.dim('│')} ${line}`.trimEnd()),
  ].join('\n');
}

/** Prints each message once, with its other places. With `areInReport`, a code's excess messages are only counted. */
export function problemLines(problems: readonly Problem[], { areInReport = false } = {}): string[] {
  const kinds = groupBy(problems, ({ severity, code, message }) => `${severity} ${code ?? message}`);
  return [...kinds.values()].flatMap((kind) => {
    const repeats = [...groupBy(kind, ({ message }) => message).values()];
    const { severity = 'error', code } = kind[0] ?? {};
    const limit = LISTED_MESSAGES[severity];
    const left = areInReport && repeats.length > limit + 1 ? repeats.splice(limit).flat() : [];
    const rest = `  and ${countOf(left.length, `more ${code} ${severity}`)}, which bookrunner.txt lists`;
    return [...repeats.flatMap(repeatLines), ...(left.length > 0 ? [colors.dim(plainLine(rest))] : [])];
  });
}

function repeatLines([first, ...others]: Problem[]): string[] {
  if (!first) return [];
  const also = colors.dim(`  also at ${someOf(others.map(placeOf), LISTED_PLACES)}`);
  return [renderProblem(first), ...(others.length > 0 ? [also] : [])];
}

function placeOf({ file, line }: Problem): string {
  return plainLine(`${file}:${line ?? 1}`);
}
