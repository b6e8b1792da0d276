// Finds the functions in a source, so that one for which no code was generated still counts as unreached.
import type { Position } from '../model/coverage.js';
import { type Attribute, splitBody, type Statement } from '../rust/statements.js';
import { type Token, tokenize } from '../rust/tokens.js';
import { comparePositions, compareSpans, contains, type Span } from './regions.js';

/** A function with a body, or a `macro_rules`. The span leaves out its attributes. */
export interface Definition extends Span {
  kind: 'fn' | 'macro';
  /** Qualified, without the crate: `shapes::Circle::area`, `<Circle as Shape>::area`. */
  name: string;
  bodyStart: Position;
  /** The compiler may omit it: it is inside a macro, or only for tests or for builds without Kani. */
  mayBeAbsent: boolean;
}

interface Scope {
  tokens: Token[];
  path: string[];
  mayBeAbsent: boolean;
}

const LEFT_OUT = new Set(['test', 'cfg(test)', 'cfg(not(kani))']);

/** The definitions at any depth, in source order. */
export function definitionsIn(source: string): Definition[] {
  const positionOf = positionsIn(source);
  const definitions: Definition[] = [];
  const scopes: Scope[] = [{ tokens: tokenize(source).trees, path: [], mayBeAbsent: false }];
  for (const scope of scopes) {
    for (const statement of splitBody(scope.tokens).statements) {
      const { keyword, tokens, attributes } = statement;
      const segment = segmentOf(statement, source);
      const path = segment === undefined ? scope.path : [...scope.path, segment];
      const mayBeAbsent = scope.mayBeAbsent || attributes.some((each) => LEFT_OUT.has(textOf(each, source)));
      const body = tokens.at(-1);
      if ((keyword === 'fn' || keyword === 'macro_rules') && body?.text === '{') {
        definitions.push({
          kind: keyword === 'fn' ? 'fn' : 'macro',
          name: path.join('::'),
          start: positionOf(tokens[0]?.start ?? 0),
          bodyStart: positionOf(body.start),
          end: positionOf(body.end),
          mayBeAbsent,
        });
      }
      for (const [index, token] of tokens.entries()) {
        if (token.kind !== 'group') continue;
        const isMacro = keyword === 'macro_rules' || tokens[index - 1]?.text === '!';
        scopes.push({ tokens: token.children, path, mayBeAbsent: mayBeAbsent || isMacro });
      }
    }
  }
  return definitions.sort(compareSpans);
}

export function innermostAt(definitions: readonly Definition[], position: Position): Definition | undefined {
  return definitions.findLast((definition) => contains(definition, position));
}

/** Whether a region that starts here belongs to the function itself, not to a closure inside it. */
export function beginsAt({ kind, bodyStart }: Definition, position: Position): boolean {
  return kind === 'fn' && comparePositions(position, bodyStart) < 0;
}

function segmentOf({ keyword, name, tokens }: Statement, source: string): string | undefined {
  if (keyword === 'impl') return implementerOf(tokens, source);
  if (keyword === 'macro_rules') return `${name}!`;
  return keyword === 'fn' || keyword === 'mod' || keyword === 'trait' ? name : undefined;
}

/** `Type` for `impl<T> Type`, and `<Type as Trait>` for `impl Trait for Type`. */
function implementerOf(tokens: Token[], source: string): string {
  const parts: Token[][] = [[]];
  let angles = 0;
  for (const token of tokens.slice(tokens.findIndex(({ text }) => text === 'impl') + 1, -1)) {
    if (angles === 0 && token.text === 'where') break;
    if (token.text === '<') angles++;
    const isParameter = angles > 0 && parts.length === 1 && parts[0]?.length === 0;
    if (angles === 0 && token.text === 'for') parts.push([]);
    else if (!isParameter) parts.at(-1)?.push(token);
    if (token.text === '>') angles--;
  }
  const [first = '', second] = parts.map((part) =>
    source.slice(part[0]?.start ?? 0, part.at(-1)?.end ?? 0).replace(/\s+/g, ' '),
  );
  return second === undefined ? first : `<${second} as ${first}>`;
}

function textOf({ tokens }: Attribute, source: string): string {
  return source.slice(tokens[0]?.start ?? 0, tokens.at(-1)?.end ?? 0).replace(/\s/g, '');
}

function positionsIn(source: string): (offset: number) => Position {
  const starts = [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)];
  return (offset) => {
    const index = starts.findLastIndex((start) => start <= offset);
    return [index + 1, Buffer.byteLength(source.slice(starts[index], offset)) + 1];
  };
}
