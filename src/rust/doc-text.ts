// The doc comments of a source file as they are written, before any macro is expanded.
import { lineFinder } from './line-finder.js';
import { stringValue } from './string-value.js';
import { follows, splitAtCommas, type Token, tokenize } from './tokens.js';

/** Stands for text that a macro supplies. */
export const HOLE = '\uE000';

export interface DocLine {
  text: string;
  line: number;
  /** True if the line comes from a `cfg_attr`. */
  isConditional?: boolean;
}

export interface DocText {
  lines: DocLine[];
  /** The line of the first token after the docs. */
  itemLine: number;
  /** The features that an enclosing `doc(test(attr(…)))` enables for the examples. */
  gates: string[];
}

const COMMENT = /\/\/.*|\/\*[^]*?\*\//g;
const DOC_COMMENT = /^(?:\/\/[/!](?!\/) ?(.*)|\/\*[*!](?![*/])([^]*)\*\/)$/;

export function docTextsOf(source: string): DocText[] {
  const docs: DocText[] = [];
  const lineAt = lineFinder(source);

  function walk(tokens: Token[], from: number, to: number, outerGates: string[]): void {
    const gates = [...outerGates];
    let itemGates: string[] = [];
    let lines: DocLine[] = [];
    const addComments = (end: number): void => {
      if (end - from < '///'.length) return;
      for (const { 0: comment, index } of source.slice(from, end).matchAll(COMMENT)) {
        const [, oneLine, block] = DOC_COMMENT.exec(comment) ?? [];
        const line = lineAt(from + index);
        for (const [offset, text] of (oneLine ?? block)?.split('\n').entries() ?? [])
          lines.push({ text, line: line + offset });
      }
    };
    const finish = (position: number): void => {
      if (lines.length === 0) return;
      docs.push({ lines, itemLine: lineAt(position), gates: [...gates, ...itemGates] });
      lines = [];
    };

    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index] as Token;
      addComments(token.start);
      const isInner = follows(tokens, index, '#', '!', '[');
      if (isInner || follows(tokens, index, '#', '[')) {
        const attribute = childrenOf(tokens[(index += isInner ? 2 : 1)]);
        const line = lineAt(token.start);
        const isConditional = follows(attribute, 0, 'cfg_attr');
        for (const text of docValuesOf(attribute)) lines.push({ text, line, isConditional });
        (isInner ? gates : itemGates).push(...gatesOf(attribute));
      } else if (lines.length > 0 && isRepetitionOfDocs(tokens, index)) {
        lines.push({ text: HOLE, line: lineAt(token.start) });
        index += 2;
      } else {
        finish(token.start);
        if (token.kind === 'group')
          walk(token.children, token.start + 1, token.end - 1, [...gates, ...itemGates]);
        if (token.text === '{' || token.text === ';') itemGates = [];
      }
      from = tokens[index]?.end ?? to;
    }
    addComments(to);
    finish(to);
  }

  walk(tokenize(source).trees, 0, source.length, []);
  return docs;
}

/** `$(#[doc = $text])*` in the body of a macro. */
function isRepetitionOfDocs(tokens: Token[], index: number): boolean {
  const inside = childrenOf(tokens[index + 1]);
  return follows(tokens, index, '$', '(') && (inside.length === 0 || inside.at(-2)?.text === '#');
}

function docValuesOf(attribute: Token[]): string[] {
  if (follows(attribute, 0, 'doc', '=')) return valueOf(attribute.slice(2)).split('\n');
  if (follows(attribute, 0, 'cfg_attr')) return argumentsOf(attribute[1]).slice(1).flatMap(docValuesOf);
  return [];
}

function valueOf(expression: Token[]): string {
  const [first] = expression;
  if (first?.kind === 'string' && expression.length === 1) return stringValue(first.text);
  return follows(expression, 0, 'concat', '!') ? argumentsOf(expression[2]).map(valueOf).join('') : HOLE;
}

function gatesOf(attribute: Token[]): string[] {
  const within = (lists: Token[][], name: string): Token[][] =>
    lists.flatMap((list) => (follows(list, 0, name, '(') ? argumentsOf(list[1]) : []));
  const names = ['doc', 'test', 'attr', 'feature'].reduce(within, [attribute]);
  return names.flatMap(([name]) => name?.text ?? []);
}

function childrenOf(token: Token | undefined): Token[] {
  return token?.kind === 'group' ? token.children : [];
}

function argumentsOf(group: Token | undefined): Token[][] {
  return splitAtCommas(childrenOf(group)).filter((list) => list.length > 0);
}
