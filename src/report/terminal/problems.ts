import type { Problem } from '../../model/problem.js';
import { countOf, groupBy } from '../../support/collections.js';
import { plainLine } from '../wording/plain-text.js';
import { colors } from './colors.js';
import { someOf } from './places.js';

const LISTED_PLACES = 3;
// How many different messages of one code a summary shows. Each error has to be mended; a warning may stay.
const LISTED_MESSAGES = { error: 10, warning: 3 };

export function renderProblem(problem: Problem): string {
  const { severity, code, message } = problem;
  const label = severity === 'error' ? colors.red('error') : colors.yellow('warning');
  // What follows the first line is the output of a program that failed.
  const [headline = '', ...output] = message.split('\n').map(plainLine);
  return [
    `${placeOf(problem)}: ${label}: ${headline}${code ? colors.dim(plainLine(` [${code}]`)) : ''}`,
    ...output.map((line) => `  ${colors.dim('│')} ${line}`.trimEnd()),
  ].join('\n');
}

/** Each message once, with its other places. `areInReport` lets it count the rest of a code that has many. */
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
