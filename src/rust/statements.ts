import { follows, siblingLists, type Token, tokenize } from './tokens.js';

export interface Attribute {
  /** The tokens between the brackets. */
  tokens: Token[];
  start: number;
  end: number;
}

export interface Statement {
  /** A macro call has its own kind, because it may expand to items or to statements. */
  kind: 'item' | 'macro-call' | 'other';
  /** For an item: `fn`, `mod`, `extern crate`, `extern` (a block), `macro_rules`, and so on. */
  keyword?: string;
  /** The word after the keyword. */
  name?: string;
  attributes: Attribute[];
  /** Everything after the attributes. */
  tokens: Token[];
  start: number;
  end: number;
}

export interface Body {
  innerAttributes: Attribute[];
  statements: Statement[];
}

const QUALIFIERS = new Set(['async', 'auto', 'const', 'default', 'extern', 'gen', 'safe', 'unsafe']);
const ENDS_WITH_BLOCK = new Set(['enum', 'extern', 'fn', 'impl', 'macro', 'mod', 'struct', 'trait', 'union']);
const NAMED = new Set(['enum', 'fn', 'macro', 'mod', 'static', 'struct', 'trait', 'type', 'union']);

/**
 * Splits the inside of a crate, module, impl or function into statements. Items are delimited exactly;
 * an expression may be cut into several `other` statements.
 */
export function splitBody(tokens: Token[]): Body {
  const innerAttributes = readAttributes(tokens, 0, ['#', '!', '[']);
  const statements: Statement[] = [];
  for (let index = innerAttributes.length * 3; index < tokens.length;) {
    const attributes = readAttributes(tokens, index, ['#', '[']);
    const first = index + attributes.length * 2;
    const { kind, keyword, name, next } =
      readItem(tokens, first) ?? readMacroCall(tokens, first) ?? readOther(tokens, first);
    const start = tokens[index]?.start ?? 0;
    const end = tokens[next - 1]?.end ?? start;
    statements.push({ kind, keyword, name, attributes, tokens: tokens.slice(first, next), start, end });
    index = next;
  }
  return { innerAttributes, statements };
}

/** The path that opens an attribute: `kani::proof` for `#[kani::proof(…)]`. */
export function attributePath({ tokens }: Attribute): string {
  const length = tokens.findIndex((token) => token.kind !== 'word' && token.text !== '::');
  return tokens
    .slice(0, length < 0 ? undefined : length)
    .map((token) => token.text)
    .join('');
}

/** Whether a crate attribute sets `crate_name`, also under `cfg_attr`. */
export function declaresCrateName(source: string): boolean {
  if (!source.includes('crate_name')) return false;
  return splitBody(tokenize(source).trees)
    .innerAttributes.flatMap(({ tokens }) => siblingLists(tokens))
    .some((tokens) => tokens.some((_, index) => follows(tokens, index, 'crate_name', '=')));
}

type Shape = Pick<Statement, 'kind' | 'keyword' | 'name'> & { next: number };

function readAttributes(tokens: Token[], from: number, opening: string[]): Attribute[] {
  const attributes: Attribute[] = [];
  for (let index = from; follows(tokens, index, ...opening); index += opening.length) {
    const brackets = tokens[index + opening.length - 1];
    if (brackets?.kind !== 'group') break;
    attributes.push({ tokens: brackets.children, start: tokens[index]?.start ?? 0, end: brackets.end });
  }
  return attributes;
}

function readItem(tokens: Token[], first: number): Shape | undefined {
  let index = first;
  if (follows(tokens, index, 'pub')) index += follows(tokens, index + 1, '(') ? 2 : 1;
  if (follows(tokens, index, 'macro_rules', '!') && tokens[index + 2]?.kind === 'word') {
    return item('macro_rules', tokens[index + 2], blockEnd(tokens, index));
  }
  if (follows(tokens, index, 'extern', 'crate')) {
    return item('extern crate', tokens[index + 2], semicolonEnd(tokens, index));
  }
  if (follows(tokens, index, 'const') && follows(tokens, index + 2, ':')) {
    return item('const', tokens[index + 1], semicolonEnd(tokens, index));
  }
  while (QUALIFIERS.has(tokens[index]?.text ?? '')) {
    const isExtern = follows(tokens, index++, 'extern');
    if (isExtern && tokens[index]?.kind === 'string') index++;
    if (isExtern && follows(tokens, index, '{')) return item('extern', undefined, index + 1);
  }
  const keyword = tokens[index]?.text ?? '';
  const name = tokens[index + 1];
  const isItem = NAMED.has(keyword) ? name?.kind === 'word' : keyword === 'impl' || keyword === 'use';
  if (!isItem) return undefined;
  return item(
    keyword,
    name,
    ENDS_WITH_BLOCK.has(keyword) ? blockEnd(tokens, index) : semicolonEnd(tokens, index),
  );
}

function item(keyword: string, name: Token | undefined, next: number): Shape {
  return {
    kind: 'item',
    keyword,
    name: name?.kind === 'word' ? name.text.replace('r#', '') : undefined,
    next,
  };
}

function readMacroCall(tokens: Token[], first: number): Shape | undefined {
  let index = follows(tokens, first, '::') ? first + 1 : first;
  while (tokens[index]?.kind === 'word' && follows(tokens, index + 1, '::')) index += 2;
  const input = tokens[index + 2];
  if (tokens[index]?.kind !== 'word' || !follows(tokens, index + 1, '!') || input?.kind !== 'group') {
    return undefined;
  }
  const after = tokens[index + 3]?.text;
  if (after === ';') return { kind: 'macro-call', next: index + 4 };
  return input.text === '{' && after !== '.' && after !== '?'
    ? { kind: 'macro-call', next: index + 3 }
    : undefined;
}

function readOther(tokens: Token[], first: number): Shape {
  const ends = follows(tokens, first, 'let') ? [';'] : [';', '{'];
  return { kind: 'other', next: endAt(tokens, first, (text) => ends.includes(text)) };
}

function semicolonEnd(tokens: Token[], from: number): number {
  return endAt(tokens, from, (text) => text === ';');
}

/** Braces between angle brackets are a const argument, not the item's body. */
function blockEnd(tokens: Token[], from: number): number {
  let angles = 0;
  return endAt(tokens, from, (text) => {
    angles += text === '<' ? 1 : text === '>' ? -1 : 0;
    return text === ';' || (text === '{' && angles <= 0);
  });
}

function endAt(tokens: Token[], from: number, isLast: (text: string) => boolean): number {
  for (let index = from; index < tokens.length; index++) {
    if (isLast(tokens[index]?.text ?? '')) return index + 1;
  }
  return tokens.length;
}
