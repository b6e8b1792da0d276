// Cuts a block's code into the pieces that a later block can replace.
import type { CodeLine } from '../../book/book.js';
import { textOf } from '../../example/example.js';
import { isMain as definesMain } from '../../example/wrap.js';
import { importsOf } from '../../rust/harnesses/imports.js';
import { attributePath, splitBody, type Statement } from '../../rust/statements.js';
import { follows, type Token, tokenize } from '../../rust/tokens.js';

/** A range of a block's text. A statement's range begins with the comments above it. */
export interface Piece {
  code: readonly CodeLine[];
  start: number;
  end: number;
  /** `head` must open the crate. `result` is the closing `Ok(())` of a block that uses `?`. */
  role: 'head' | 'item' | 'macro-call' | 'statement' | 'result';
  /** The names that the piece defines. A later piece with one of these keys replaces it. */
  keys: string[];
  /** The piece is a trailing expression without a `;`, so no code can follow it directly. */
  isOpen?: boolean;
  isMain?: boolean;
}

export const MAIN_KEY = 'value main';

/** The prefix of a macro's key, which is `macro NAME`. */
export const MACRO_KEY = 'macro';

// Macros known to expand to statements. Any other may expand to items.
const STATEMENT_MACROS = new Set(
  [
    'assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne',
    'print println eprint eprintln dbg write writeln format vec',
    'panic todo unimplemented unreachable',
  ].flatMap((names) => names.split(' ')),
);

/** A piece without its start, which is the end of the previous piece. */
type Cut = Omit<Piece, 'code' | 'start'>;

const known = new WeakMap<readonly CodeLine[], Piece[] | undefined>();

/** The pieces in order, which cover the whole text. Undefined if a delimiter is left open. */
export function piecesOf(code: readonly CodeLine[]): Piece[] | undefined {
  if (!known.has(code)) {
    const pieces = cutsOf(textOf(code))?.map((cut, index, cuts) => ({
      ...cut,
      code,
      start: cuts[index - 1]?.end ?? 0,
    }));
    known.set(code, pieces);
  }
  return known.get(code);
}

function cutsOf(text: string): Cut[] | undefined {
  const { trees, wellFormed } = tokenize(text);
  if (!wellFormed) return undefined;
  const { innerAttributes, statements } = splitBody(trees);
  const heads = innerAttributes.map(({ tokens, end }): Cut => ({ end, role: 'head', keys: [spell(tokens)] }));
  const crateDoc = text.lastIndexOf('//!', statements[0]?.start);
  if (crateDoc >= (heads.at(-1)?.end ?? 0))
    heads.push({ end: `${text}\n`.indexOf('\n', crateDoc), role: 'head', keys: [] });
  const cuts = statements.flatMap((statement): Cut[] => {
    const { kind, tokens, end } = statement;
    const isMain = definesMain(statement);
    if (kind === 'item') return cutsOfItem(statement).map((cut) => ({ ...cut, isMain }));
    if (kind === 'macro-call' && !STATEMENT_MACROS.has(tokens[0]?.text ?? ''))
      return [{ end, role: 'macro-call', keys: [], isMain }];
    const isOpen = statement === statements.at(-1) && tokens.at(-1)?.text !== ';';
    const isResult = isOpen && follows(tokens, 0, 'Ok') && text.endsWith('(())', end);
    return [{ end, role: isResult ? 'result' : 'statement', keys: [], isOpen }];
  });
  return [...heads, ...cuts, item(text.length)];
}

function item(end: number, ...keys: string[]): Cut {
  return { end, role: 'item', keys };
}

function cutsOfItem(statement: Statement): Cut[] {
  const { keyword, tokens, end } = statement;
  if (keyword === 'use') return cutsOfImport(tokens, end);
  const body = tokens.at(-1);
  if (body?.kind !== 'group' || (keyword !== 'impl' && keyword !== 'extern'))
    return [item(end, ...keysOf(statement))];
  const subject = keyword === 'impl' ? subjectOfImpl(tokens) : [];
  if (subject.some(({ text }) => text === 'for'))
    return [item(end, conditionsOf(statement) + spell(subject))];
  // A type may have many inherent impls, so these are replaced a member at a time.
  const prefix = keyword === 'impl' ? `${spell(subject)} :: ` : '';
  const members = splitBody(body.children);
  return [
    item(members.innerAttributes.at(-1)?.end ?? body.start + 1),
    ...members.statements.map((member) => item(member.end, ...keysOf(member).map((key) => prefix + key))),
    item(end),
  ];
}

function keysOf(statement: Statement): string[] {
  const { keyword = '', tokens } = statement;
  const isRenamed = keyword === 'extern crate' && follows(tokens, tokens.length - 3, 'as');
  const isMutable = keyword === 'static' && statement.name === 'mut';
  const name = isRenamed
    ? tokens.at(-2)?.text
    : isMutable
      ? tokens[tokens.findIndex(({ text }) => text === 'mut') + 1]?.text
      : statement.name;
  if (name === undefined || name === '_') return [];
  const space = ['fn', 'const', 'static'].includes(keyword)
    ? 'value'
    : keyword.startsWith('macro')
      ? MACRO_KEY
      : 'type';
  return [`${conditionsOf(statement)}${space} ${name}`];
}

/**
 * The item's `cfg` attributes, as part of its key: items of one name under different `cfg`s do not replace each
 * other.
 */
function conditionsOf({ attributes }: Statement): string {
  return attributes.map((each) => (attributePath(each) === 'cfg' ? spell(each.tokens) : '')).join('');
}

/** `Trait for Type`, or `Type`: the header less its generics and bounds. */
function subjectOfImpl(tokens: Token[]): Token[] {
  let first = tokens.findIndex(({ text }) => text === 'impl') + 1;
  for (let depth = 0; first < tokens.length && (depth > 0 || follows(tokens, first, '<')); first++)
    depth += Number(follows(tokens, first, '<')) - Number(follows(tokens, first, '>'));
  return tokens.slice(
    first,
    tokens.findIndex(({ text }) => text === 'where'),
  );
}

/** One piece for each imported name, with its comma, because a later block may import just one name of a list again. */
function cutsOfImport(tree: Token[], end: number, prefix: Token[] = []): Cut[] {
  const list = tree.find((token) => token.kind === 'group');
  if (!list) {
    const [{ name = '*', path = [] } = {}] = importsOf([...prefix, ...tree]);
    if (name === '*' || name === '_') return [item(end)];
    // `use anyhow::anyhow` needs the crate or module of that name, and does not replace it.
    const needsItsName = path.length > 1 && path[0] === name;
    return [item(end, `value ${name}`, ...(needsItsName ? [] : [`type ${name}`]))];
  }
  const path = [...prefix, ...tree.slice(0, tree.indexOf(list))];
  const cuts = [item(list.start + 1)];
  let first = 0;
  for (const [index, token] of list.children.entries()) {
    if (token.text !== ',' && index < list.children.length - 1) continue;
    cuts.push(...cutsOfImport(list.children.slice(first, index + 1), token.end, path));
    first = index + 1;
  }
  return [...cuts, item(end)];
}

function spell(tokens: readonly Token[]): string {
  const pending = tokens.toReversed();
  const words: string[] = [];
  for (let token = pending.pop(); token; token = pending.pop()) {
    words.push(token.text);
    if (token.kind === 'group') for (const child of token.children.toReversed()) pending.push(child);
  }
  return words.join(' ');
}
