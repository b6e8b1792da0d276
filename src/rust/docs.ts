// Extracts the docs of a Rust file in every form: line comments, block comments and `doc` attributes.
import { lineFinder } from './line-finder.js';
import { stringValue } from './string-value.js';
import { follows, siblingLists, type Token, tokenize } from './tokens.js';

export interface DocLine {
  text: string;
  /** The line in the file, from 1. */
  line: number;
  /**
   * `conditional`: under `cfg_attr`, so the line may be absent. `computed`: a macro supplies the text, which is
   * unknown.
   */
  doubt?: 'conditional' | 'computed';
}

interface Fragment {
  start: number;
  form: 'line' | 'block' | 'attribute';
  isInner: boolean;
  lines: DocLine[];
}

/** The Markdown of each documented item. Other attributes and comments between its doc lines are skipped. */
export function docsIn(source: string): DocLine[][] {
  const { trees, docComments, nestedDocComments } = tokenize(source);
  const lineAt = lineFinder(source);
  const fragments = [...docComments, ...nestedDocComments].map(({ start, end, isInner }): Fragment => {
    const isLine = source[start + 1] === '/';
    const texts = isLine
      ? [source.slice(start + 3, end).trimEnd()]
      : unstarred(source.slice(start + 3, end - 2));
    const lines = texts.map((text, index) => ({ text, line: lineAt(start) + index }));
    return { start, form: isLine ? 'line' : 'block', isInner, lines };
  });
  const codeOffsets: number[] = [];
  const lists = [trees];
  for (const tokens of lists) {
    for (let index = 0, token = tokens[0]; token; token = tokens[++index]) {
      const isInner = follows(tokens, index, '#', '!', '[');
      const brackets =
        isInner || follows(tokens, index, '#', '[') ? tokens[(index += isInner ? 2 : 1)] : undefined;
      if (brackets?.kind === 'group') {
        const lines = attributeLines(brackets.children, lineAt);
        if (lines.length > 0) fragments.push({ start: token.start, form: 'attribute', isInner, lines });
      } else {
        codeOffsets.push(token.start, token.end - 1);
        if (token.kind === 'group') lists.push(token.children);
      }
    }
  }

  const offsets = Uint32Array.from(codeOffsets).sort();
  const docs: Fragment[][] = [];
  let passed = 0;
  for (const fragment of fragments.sort((a, b) => a.start - b.start)) {
    const passedBefore = passed;
    while ((offsets[passed] ?? Infinity) < fragment.start) passed++;
    const doc = docs.at(-1);
    if (passed === passedBefore && doc?.[0]?.isInner === fragment.isInner) doc.push(fragment);
    else docs.push([fragment]);
  }
  return docs.map(unindented);
}

/** The lines of a block comment, less a column of stars. */
function unstarred(comment: string): string[] {
  const [first = '', ...rest] = comment.split(/\r?\n/);
  const hasStars = rest.every((text) => text.trim() === '' || text.trimStart().startsWith('*'));
  return [first, ...(hasStars ? rest.map((text) => text.trimStart().slice(1)) : rest)];
}

function attributeLines(attribute: Token[], lineAt: (offset: number) => number): DocLine[] {
  const isConditional = follows(attribute, 0, 'cfg_attr');
  return (isConditional ? siblingLists(attribute) : [attribute]).flatMap((tokens) =>
    tokens.flatMap((_, index): DocLine[] => {
      const value = follows(tokens, index, 'doc', '=') ? tokens[index + 2] : undefined;
      if (!value) return [];
      const line = lineAt(value.start);
      if (value.kind !== 'string') return [{ text: '…', line, doubt: 'computed' }];
      const doubt = isConditional ? 'conditional' : undefined;
      return linesOfString(value.text).map(({ text, offset }) => ({ text, line: line + offset, doubt }));
    }),
  );
}

const ESCAPE_OR_CHARACTER = /\\(?:u\{\w+\}|x\w\w|\n\s*|.)|[^]/gu;

/** The lines of a string literal's value, each with the number of line breaks that the literal has before it. */
function linesOfString(literal: string): { text: string; offset: number }[] {
  const body = literal.slice(literal.indexOf('"') + 1, literal.lastIndexOf('"')).replaceAll('\r\n', '\n');
  if (literal.startsWith('r')) return body.split('\n').map((text, offset) => ({ text, offset }));
  let current = { text: '', offset: 0 };
  const lines = [current];
  let offset = 0;
  for (const [written] of body.matchAll(ESCAPE_OR_CHARACTER)) {
    offset += written.split('\n').length - 1;
    const value = written.startsWith('\\') ? stringValue(`"${written}"`).replace('\r', '') : written;
    if (value === '\n') lines.push((current = { text: '', offset }));
    else current.text += value;
  }
  return lines;
}

/** Removes common indentation, separately for line comments, block comments and attributes. */
function unindented(doc: Fragment[]): DocLine[] {
  const indents = { line: Infinity, block: Infinity, attribute: Infinity };
  for (const { form, lines } of doc) {
    for (const { text, doubt } of lines) {
      if (text.trim() && doubt !== 'computed') indents[form] = Math.min(indents[form], text.search(/\S/));
    }
  }
  return doc.flatMap(({ form, lines }) =>
    lines.map((line) =>
      line.doubt === 'computed' ? line : { ...line, text: line.text.slice(indents[form]) },
    ),
  );
}
