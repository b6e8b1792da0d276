// Helpers for the block rules of both dialects.
import MarkdownIt, { type StateBlock } from 'markdown-it';

/** A block rule of markdown-it. `isAsking` is its `silent` mode: only test whether the block starts on the line. */
export type Rule = (state: StateBlock, line: number, endLine: number, isAsking: boolean) => boolean;

const spare = new MarkdownIt('commonmark').block.ruler;

/** One of markdown-it's own rules, to build on. */
export function builtIn(name: string): Rule {
  spare.enableOnly([name]);
  return spare.getRules('')[0] as Rule;
}

export function startOf(state: StateBlock, line: number): number {
  return (state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0);
}

/** A line's text without its indentation and its quote or list markers. */
export function textAt(state: StateBlock, line: number): string {
  return state.src.slice(startOf(state, line), state.eMarks[line]);
}

/** A line's indentation in columns, relative to the current container. Negative if the line is outside it. */
export function indentAt(state: StateBlock, line: number): number {
  return (state.sCount[line] ?? 0) - state.blkIndent;
}

/** The first line from `from` on that passes the test (`isFound`) or lies outside the current container. */
export function findLine(
  state: StateBlock,
  from: number,
  endLine: number,
  test: (line: number) => boolean,
): { line: number; isFound: boolean } {
  let line = from;
  for (; line < endLine && (state.isEmpty(line) || indentAt(state, line) >= 0); line++) {
    if (test(line)) return { line, isFound: true };
  }
  return { line, isFound: false };
}

/** Takes the lines up to the one that holds `closing` as a block of HTML. */
export function takeHtml(
  state: StateBlock,
  start: number,
  endLine: number,
  closing: string,
): { content: string } {
  const end = findLine(state, start, endLine, (line) => textAt(state, line).includes(closing));
  state.line = end.line + Number(end.isFound);
  const content = state.getLines(start, state.line, state.blkIndent, true);
  return Object.assign(state.push('html_block', '', 0), { map: [start, state.line], content });
}

/** A fence rule. A fence may be indented by `maxIndent`, and a closing one followed only by characters of `padding`. */
export function fenceRule(maxIndent: number, padding: string): Rule {
  return (state, start, endLine, isAsking) => {
    const character = state.src.charAt(startOf(state, start));
    if ((character !== '`' && character !== '~') || indentAt(state, start) > maxIndent) return false;
    const markerOf = (line: number): string =>
      state.src.slice(startOf(state, line), state.skipChars(startOf(state, line), character.charCodeAt(0)));
    const markup = markerOf(start);
    const info = textAt(state, start).slice(markup.length);
    if (markup.length < 3 || (character === '`' && info.includes('`'))) return false;
    if (isAsking) return true;

    const end = findLine(state, start + 1, endLine, (line) => {
      const { length } = markerOf(line);
      if (length < markup.length || indentAt(state, line) > maxIndent) return false;
      return [...textAt(state, line).slice(length)].every((other) => padding.includes(other));
    });
    state.line = end.line + Number(end.isFound);
    const content = state.getLines(start + 1, end.line, state.sCount[start] ?? 0, true);
    Object.assign(state.push('fence', 'code', 0), { map: [start, state.line], info, markup, content });
    return true;
  };
}
