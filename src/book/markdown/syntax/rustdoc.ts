// Block rules that make markdown-it divide a text as pulldown-cmark, rustdoc's parser, does.
// test/book/rustdoc-blocks.test.ts compares them with the installed rustdoc.
import type { MarkdownIt, StateBlock } from 'markdown-it';
import { builtIn, fenceRule, findLine, indentAt, startOf, takeHtml, textAt } from './rules.js';

const blockquote = builtIn('blockquote');
const heading = builtIn('heading');
const html = builtIn('html_block');
const list = builtIn('list');
const paragraph = builtIn('paragraph');
const reference = builtIn('reference');
const rule = builtIn('hr');
const setextHeading = builtIn('lheading');
const anyTable = builtIn('table');
// A tab after a fence keeps it from closing the block.
const fence = fenceRule(3, ' ');

const FOOTNOTE_INDENT = 4;

/** The stack of open containers, outermost first: the column of each one's content, and its opening token's type. */
const containers = new WeakMap<StateBlock, { column: number; opener?: string }[]>();

export function rustdocRules(parser: MarkdownIt): void {
  const { block } = parser;
  const { ruler } = block;
  const tokenize = block.tokenize.bind(block);
  block.tokenize = (state, line, endLine) => {
    const outer = containers.get(state) ?? [];
    containers.set(state, [...outer, { column: state.blkIndent, opener: state.tokens.at(-1)?.type }]);
    tokenize(state, line, endLine);
    containers.set(state, outer);
  };
  parser.validateLink = () => true;

  // `ruler.at` without `alt` also stops a rule from ending paragraphs. Only `interrupts` decides that.
  const replaced = { fence, blockquote: quote, list, html_block: htmlBlock, heading, reference: definition };
  for (const [name, replacement] of Object.entries(replaced)) ruler.at(name, replacement);
  ruler.at('hr', rule, { alt: ['list'] });
  ruler.before('code', 'task', task);
  ruler.before('reference', 'footnote', footnote);
  ruler.before('lheading', 'rows', table);
  ruler.push('interrupts', interrupts, { alt: ['paragraph', 'reference', 'blockquote'] });
}

/** Whether the line ends the paragraph above it. */
function interrupts(state: StateBlock, line: number, endLine: number): boolean {
  const column = state.sCount[line] ?? 0;
  // Indentation is relative to the innermost container that still holds the line. A quote's lazy continuation lines
  // have a negative column, and so match none.
  const container = containers.get(state)?.findLast((open) => open.column <= column);
  if (!container || column - container.column > 3) return false;
  const { parentType } = state;
  // A link definition does not continue onto a line that looks like a setext heading's underline.
  if (parentType === 'reference' && column >= state.blkIndent && /^(-+|=+)\s*$/.test(textAt(state, line)))
    return true;
  if (parentType === 'reference') state.parentType = 'paragraph';
  const isTable =
    parentType !== 'blockquote' && textAt(state, line).startsWith('|') && startsTable(state, line, endLine);
  const isEnded = isTable || startsBlock(state, line, endLine);
  state.parentType = parentType;
  return isEnded;
}

function startsBlock(state: StateBlock, line: number, endLine: number): boolean {
  return unindented(state, line, () =>
    [fence, blockquote, rule, list, html, heading, footnote].some((starts) =>
      starts(state, line, endLine, true),
    ),
  );
}

function startsTable(state: StateBlock, line: number, endLine: number): boolean {
  return anyTable(state, line, endLine, true) && textAt(state, line + 1).includes('|');
}

/** A `>` that is indented like code does not continue a block quote. */
function quote(state: StateBlock, start: number, endLine: number): boolean {
  if (!blockquote(state, start, endLine, true)) return false;
  const masked: number[] = [];
  const shift = (line: number, by: number): void =>
    void (state.tShift[line] = (state.tShift[line] ?? 0) + by);
  for (let line = start + 1; line < endLine && !state.isEmpty(line); line++) {
    const isMarked = textAt(state, line).startsWith('>');
    if (isMarked && indentAt(state, line) > 3) masked.push(line);
    else if (!isMarked && interrupts(state, line, endLine)) break;
  }
  for (const line of masked) shift(line, -1);
  blockquote(state, start, endLine, false);
  for (const line of masked) shift(line, 1);
  return true;
}

/** A `<pre>`, `<script>`, `<style>` or `<textarea>` block ends only at its own closing tag, in lower case. */
function htmlBlock(state: StateBlock, line: number, endLine: number): boolean {
  const tag = /^<(pre|script|style|textarea)(?=\s|>|$)/i.exec(textAt(state, line))?.[1];
  if (tag === undefined) return html(state, line, endLine, false);
  takeHtml(state, line, endLine, `</${tag.toLowerCase()}>`);
  return true;
}

/** Link definitions are the start of a paragraph, so only what ends a paragraph may begin below one. */
function definition(state: StateBlock, start: number, endLine: number): boolean {
  if (!reference(state, start, endLine, false)) return false;
  const { parentType } = state;
  state.parentType = 'paragraph';
  for (let isDefinition = true; isDefinition;) {
    const { line } = state;
    const isBlank = state.isEmpty(line) && indentAt(state, line) < 4;
    if (line >= endLine || isBlank || interrupts(state, line, endLine)) break;
    unindented(state, line, () => {
      state.sCount[line] = state.blkIndent;
      isDefinition = reference(state, line, endLine, false);
      return (
        isDefinition || [table, setextHeading, paragraph].some((take) => take(state, line, endLine, false))
      );
    });
  }
  state.parentType = parentType;
  return true;
}

/** Unlike a paragraph, a table ends where its container does, or at another block with any indentation. */
function table(state: StateBlock, start: number, endLine: number): boolean {
  if (!startsTable(state, start, endLine)) return false;
  const { parentType } = state;
  state.parentType = 'table';
  const isEnd = (line: number): boolean =>
    ['', '|'].includes(textAt(state, line).trimEnd()) || startsBlock(state, line, endLine);
  state.line = findLine(state, start + 2, endLine, isEnd).line;
  state.parentType = parentType;
  const content = state.getLines(start, state.line, state.blkIndent, false);
  Object.assign(state.push('inline', '', 0), { map: [start, state.line], content });
  return true;
}

/** Any block may follow the checkbox of a task list item. */
function task(state: StateBlock, line: number, endLine: number): boolean {
  const { type, map } = state.tokens.at(-1) ?? {};
  const isTask =
    type === 'list_item_open' && map?.[0] === line && /^\[[ \txX]\][ \t]/.test(textAt(state, line));
  if (!isTask || indentAt(state, line) > 3) return false;
  state.push('task', '', 0);
  const position = startOf(state, line) + '[ ]'.length;
  if (state.skipSpaces(position) === state.eMarks[line] && state.isEmpty(line + 1)) {
    // A blank line ends an empty item. An infinite indent forces that, and the list rule restores the indent
    // afterwards.
    state.blkIndent = Infinity;
    state.line = line + 1;
  } else {
    readFrom(state, line, endLine, position);
  }
  return true;
}

function footnote(state: StateBlock, line: number, endLine: number, isAsking: boolean): boolean {
  const [label] = /^\[\^(?!\s*\])(?:[^[\]\\]|\\.){1,999}\]:[ \t]*/.exec(textAt(state, line)) ?? [];
  if (label === undefined || isAsking) return label !== undefined;
  // A footnote definition directly inside another ends the outer one, so it adds no indentation.
  const indent = containers.get(state)?.at(-1)?.opener === 'footnote_open' ? 0 : FOOTNOTE_INDENT;
  state.push('footnote_open', '', 1).map = [line, line + 1];
  state.blkIndent += indent;
  readFrom(state, line, endLine, startOf(state, line) + label.length);
  state.blkIndent -= indent;
  state.push('footnote_close', '', -1);
  return true;
}

/** Reads the container's blocks as if its content began at `position`, which is on `line`. */
function readFrom(state: StateBlock, line: number, endLine: number, position: number): void {
  const { bMarks, tShift, sCount } = state;
  const saved = [bMarks[line] ?? 0, tShift[line] ?? 0, sCount[line] ?? 0] as const;
  const spaces = state.skipSpaces(position) - position;
  bMarks[line] = Math.max(position - state.blkIndent, saved[0]);
  tShift[line] = position + spaces - bMarks[line];
  sCount[line] = state.blkIndent + spaces;
  state.md.block.tokenize(state, line, endLine);
  [bMarks[line], tShift[line], sCount[line]] = saved;
}

function unindented(state: StateBlock, line: number, action: () => boolean): boolean {
  const column = state.sCount[line] ?? 0;
  state.sCount[line] = Math.min(column, state.blkIndent);
  const result = action();
  state.sCount[line] = column;
  return result;
}
