import { splitBody, type Statement } from '../statements.js';
import type { Token } from '../tokens.js';
import { outsideAngles, segmentsOf } from './paths.js';

/** An item, or a macro call where items stand. */
export interface Definition {
  statement: Statement;
  /** The names of the enclosing modules and functions. */
  scope: string[];
  /** For a member of an `impl` or a trait. */
  owner?: Owner;
  /** True if the item is declared inside a block of code. */
  isLocal?: boolean;
}

export interface Owner {
  /** Absent in a trait's own definition. */
  type?: string;
  trait?: string;
  /** The type as its `impl` writes it. */
  typePath?: Token[];
  /** The `impl` has generic parameters. */
  isGeneric?: boolean;
}

const WITHOUT_ITEMS = ['enum', 'macro', 'macro_rules', 'struct', 'union', 'use'];

/** Every definition at any depth, outer ones first. Iterative, because deep nesting would overflow the stack. */
export function definitionsIn(trees: Token[]): Definition[] {
  const definitions: Definition[] = [];
  const bodies: { tokens: Token[]; scope: string[]; owner?: Owner; isCode?: boolean }[] = [
    { tokens: trees, scope: [] },
  ];
  for (const { tokens, scope, owner, isCode } of bodies) {
    for (const statement of splitBody(tokens).statements) {
      const { kind, keyword = '', name = '' } = statement;
      if (kind === 'item' || (kind === 'macro-call' && !isCode))
        definitions.push({ statement, scope, owner, isLocal: isCode });
      if (WITHOUT_ITEMS.includes(keyword)) continue;
      const inside =
        keyword === 'impl'
          ? { scope, owner: ownerOf(statement.tokens) }
          : keyword === 'trait'
            ? { scope, owner: { trait: name } }
            : {
                scope: kind === 'item' && name ? [...scope, ...ownerSegment(owner), name] : scope,
                isCode: keyword !== 'mod',
              };
      for (const token of statement.tokens) {
        if (token.kind === 'group' && token.text === '{') bodies.push({ tokens: token.children, ...inside });
      }
    }
  }
  return definitions;
}

/** `a::f`, `a::Stack::push`, `a::Stack::<u8>::sum` or `a::<Stack as Drop>::drop`. */
export function qualifiedName({ statement, scope, owner }: Definition): string {
  return [...scope, ...ownerSegment(owner), statement.name].join('::');
}

function ownerSegment(owner: Owner = {}): string[] {
  const { type, trait } = owner;
  const given = fixedArgumentsOf(owner);
  if (type === undefined) return trait === undefined ? [] : [trait];
  if (trait !== undefined) return [`<${type}${given ?? ''} as ${trait}>`];
  return [given === undefined ? type : `${type}::${given}`];
}

/** `<u8>` for `impl Stack<u8>`, which may stand beside an `impl Stack<u16>` with the same methods. */
export function fixedArgumentsOf({ typePath = [], isGeneric }: Owner = {}): string | undefined {
  return isGeneric ? undefined : segmentsOf(typePath).at(-1)?.arguments;
}

function ownerOf(implementation: Token[]): Owner {
  const outside = outsideAngles(implementation);
  const indexOf = (word: string): number | undefined => {
    const token = outside.find(({ text }) => text === word);
    return token && implementation.indexOf(token);
  };
  const start = (indexOf('impl') ?? 0) + 1;
  const split = indexOf('for');
  const header = implementation.slice(0, indexOf('where') ?? -1);
  const first = outside.find((token) => header.indexOf(token) >= (split === undefined ? start : split + 1));
  const typePath = first ? header.slice(header.indexOf(first)) : [];
  return {
    // A slice or a tuple has no name.
    type: segmentsOf(typePath).at(-1)?.name ?? '_',
    trait: split === undefined ? undefined : segmentsOf(header.slice(start, split)).at(-1)?.name,
    typePath,
    isGeneric: implementation[start]?.text === '<',
  };
}
