import { splitBody, type Statement } from '../statements.js';
import type { Token } from '../tokens.js';

/** An item, or a macro call where items stand. */
export interface Definition {
  statement: Statement;
  /** The modules and functions around it. */
  scope: string[];
  /** For a member of an `impl` or a trait. */
  owner?: Owner;
}

export interface Owner {
  /** Absent in a trait's own definition. */
  type?: string;
  trait?: string;
}

const WITHOUT_ITEMS = ['enum', 'macro', 'macro_rules', 'struct', 'union', 'use'];

/** Every definition at any depth, each after those around it. Not recursive: the input decides the depth. */
export function definitionsIn(trees: Token[]): Definition[] {
  const definitions: Definition[] = [];
  const bodies: { tokens: Token[]; scope: string[]; owner?: Owner; isCode?: boolean }[] = [
    { tokens: trees, scope: [] },
  ];
  for (const { tokens, scope, owner, isCode } of bodies) {
    for (const statement of splitBody(tokens).statements) {
      const { kind, keyword = '', name = '' } = statement;
      if (kind === 'item' || (kind === 'macro-call' && !isCode))
        definitions.push({ statement, scope, owner });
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

/** `a::f`, `a::Stack::push` or `a::<Stack as Drop>::drop`. */
export function qualifiedName({ statement, scope, owner }: Definition): string {
  return [...scope, ...ownerSegment(owner), statement.name].join('::');
}

function ownerSegment({ type, trait }: Owner = {}): string[] {
  if (type !== undefined && trait !== undefined) return [`<${type} as ${trait}>`];
  return [type ?? trait].filter((name) => name !== undefined);
}

/** The words of a path or a type, without its generic arguments. */
export function wordsOutsideAngles(tokens: readonly Token[]): string[] {
  let depth = 0;
  return tokens.flatMap(({ kind, text }) => {
    depth += text === '<' ? 1 : text === '>' ? -1 : 0;
    return depth === 0 && kind === 'word' ? [text.replace('r#', '')] : [];
  });
}

function ownerOf(implementation: Token[]): Owner {
  const words = wordsOutsideAngles(implementation);
  const header = words.slice(
    words.indexOf('impl') + 1,
    words.includes('where') ? words.indexOf('where') : undefined,
  );
  const split = header.indexOf('for');
  // A slice or a tuple has no name.
  return { type: header.slice(split + 1).at(-1) ?? '_', trait: header[split - 1] };
}
