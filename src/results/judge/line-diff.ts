// Matches and diffs output against a pattern, in which a `...` line stands for any lines, and `[..]` for any text
// within a line.

const ANY_TEXT = '[..]';
const CONTEXT_LINES = 2;
const MAX_DIFF_LINES = 200;
const MAX_LINE_LENGTH = 500;
// Alignment takes quadratic memory, so only this many lines from the first difference are aligned.
const MAX_ALIGNED_LINES = 1000;

function isWildcard(line: string | undefined): boolean {
  return line?.trim() === '...';
}

function matchesLine(pattern: string | undefined, line: string | undefined): boolean {
  if (pattern === line) return true;
  if (line === undefined || !pattern?.includes(ANY_TEXT)) return false;
  const [first = '', ...rest] = pattern.split(ANY_TEXT);
  const last = rest.pop() ?? '';
  let position = first.length;
  for (const part of rest) {
    const at = line.indexOf(part, position);
    if (at < 0) return false;
    position = at + part.length;
  }
  return line.startsWith(first) && line.endsWith(last) && position <= line.length - last.length;
}

export function matchesLines(pattern: readonly string[], lines: readonly string[]): boolean {
  let at = 0;
  let retry: { at: number; line: number } | undefined;
  for (let line = 0; line < lines.length;) {
    if (isWildcard(pattern[at])) retry = { at: ++at, line };
    else if (matchesLine(pattern[at], lines[line])) [at, line] = [at + 1, line + 1];
    else if (retry) [at, line] = [retry.at, ++retry.line];
    else return false;
  }
  return pattern.slice(at).every(isWildcard);
}

/** A minimal diff with context. `-` marks a missing line of the pattern, and `+` an unexpected printed line. */
export function diffLines(pattern: readonly string[], lines: readonly string[]): string[] {
  const differsAt = pattern.findIndex((line, index) => isWildcard(line) || !matchesLine(line, lines[index]));
  const first = Math.max((differsAt < 0 ? pattern.length : differsAt) - CONTEXT_LINES - 1, 0);
  const [wanted = [], got = []] = [pattern, lines].map((all) => all.slice(first, first + MAX_ALIGNED_LINES));
  const all = align(wanted, got).flatMap(({ at, line }) => {
    if (at === undefined) return line?.isCovered ? [] : `+ ${line?.text}`;
    return `${line || isWildcard(wanted[at]) ? ' ' : '-'} ${wanted[at]}`;
  });
  const isShown = (index: number): boolean =>
    all.slice(Math.max(index - CONTEXT_LINES, 0), index + CONTEXT_LINES + 1).some((line) => line[0] !== ' ');
  const shown = all.flatMap((line, index) => {
    if (isShown(index)) return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
    return index === 0 || isShown(index - 1) ? '⋮' : [];
  });
  const isCut =
    shown.length > MAX_DIFF_LINES || Math.max(pattern.length, lines.length) > first + MAX_ALIGNED_LINES;
  return isCut ? [...shown.slice(0, MAX_DIFF_LINES), '⋮ (the rest is left out)'] : shown;
}

/**
 * Edits the pattern as little as possible so that it matches. Each item is a new line, or the index of a kept one.
 * Undefined if either input is too long to align.
 */
export function updatePattern(
  pattern: readonly string[],
  lines: readonly string[],
): (number | string)[] | undefined {
  if (Math.max(pattern.length, lines.length) > MAX_ALIGNED_LINES) return undefined;
  const updated: (number | string)[] = [];
  let unmatched: number[] = [];
  let printed: string[] = [];
  // Flushes the pending mismatches. A changed line next to a wildcard is updated, not absorbed by the wildcard.
  const settle = (): void => {
    const lead = unmatched.findIndex((at) => isWildcard(pattern[at]));
    const trail = unmatched.length - 1 - unmatched.findLastIndex((at) => isWildcard(pattern[at]));
    if (lead < 0) updated.push(...printed);
    else
      updated.push(
        ...printed.slice(0, lead),
        unmatched[lead] ?? 0,
        ...printed.slice(Math.max(lead, printed.length - trail)),
      );
    [unmatched, printed] = [[], []];
  };
  for (const { at, line } of align(pattern, lines)) {
    if (at !== undefined && line) {
      settle();
      updated.push(at);
    } else if (at !== undefined) unmatched.push(at);
    else if (line) printed.push(line.text);
  }
  settle();
  return updated;
}

/** One step of an alignment: a pattern line (`at`), a printed line, or a matching pair. */
interface Step {
  at?: number;
  /** `isCovered`: a wildcard matches the line. */
  line?: { text: string; isCovered?: boolean };
}

function align(pattern: readonly string[], lines: readonly string[]): Step[] {
  const width = lines.length + 1;
  const table = new Uint16Array((pattern.length + 1) * width);
  /** The edit distance between the pattern from `at` and the output from `line`. */
  const cost = (at: number, line: number): number =>
    at > pattern.length || line > lines.length ? Infinity : (table[at * width + line] ?? 0);
  const moves = (at: number, line: number): { keep: number; miss: number; add: number } => {
    const price = isWildcard(pattern[at]) ? 0 : 1;
    return {
      keep: price === 1 && matchesLine(pattern[at], lines[line]) ? cost(at + 1, line + 1) : Infinity,
      miss: price + cost(at + 1, line),
      add: price + cost(at, line + 1),
    };
  };
  for (let at = pattern.length; at >= 0; at--) {
    for (let line = at === pattern.length ? lines.length - 1 : lines.length; line >= 0; line--) {
      const { keep, miss, add } = moves(at, line);
      table[at * width + line] = Math.min(keep, miss, add);
    }
  }

  const steps: Step[] = [];
  for (let [at, line] = [0, 0]; at < pattern.length || line < lines.length;) {
    const { keep, miss } = moves(at, line);
    if (keep === cost(at, line)) steps.push({ at: at++, line: { text: lines[line++] ?? '' } });
    else if (miss === cost(at, line)) steps.push({ at: at++ });
    else steps.push({ line: { text: lines[line++] ?? '', isCovered: isWildcard(pattern[at]) } });
  }
  return steps;
}
