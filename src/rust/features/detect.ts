import { splitBody, type Statement } from '../statements.js';
import { follows, type Token, tokenize } from '../tokens.js';
import { attributeFeatures } from './attributes.js';
import { itemFeatures } from './items.js';
import { libraryFeatures } from './library.js';
import { syntaxFeatures } from './syntax.js';

interface List {
  tokens: Token[];
  /** Whether items can stand in it: the crate, the inside of braces, or a macro's input. */
  isBody: boolean;
}

/**
 * The features that this code uses, in lexical order. It reads token trees, not a parse, so it also sees
 * into the arguments of macros, and into code that is invalid or unstable.
 */
export function detectFeatures(code: string): string[] {
  const { trees } = tokenize(code);
  const found: string[][] = [];
  const items: Statement[][] = [];
  const members = new Set<Token[]>();
  const lists: List[] = [{ tokens: trees, isBody: true }];

  for (const { tokens, isBody } of lists) {
    const own = isBody ? splitBody(tokens).statements.filter(({ kind }) => kind === 'item') : [];
    items.push(own);
    for (const item of own) {
      found.push(itemFeatures(item, members.has(tokens)));
      const body = item.tokens.at(-1);
      if (body?.kind === 'group' && (item.keyword === 'trait' || item.keyword === 'impl'))
        members.add(body.children);
    }

    const imports = new Set(own.filter(isImport).flatMap((item) => item.tokens));
    const rest = imports.size > 0 ? tokens.filter((token) => !imports.has(token)) : tokens;
    found.push(syntaxFeatures(rest));
    for (const [index, token] of rest.entries()) {
      if (token.kind !== 'group') continue;
      if (isAttribute(rest, index)) found.push(attributeFeatures(token.children));
      else if (follows(rest, index - 3, 'macro_rules', '!'))
        for (const expansion of expansionsOf(token.children)) lists.push(expansion);
      else
        lists.push({ tokens: token.children, isBody: token.text === '{' || follows(rest, index - 1, '!') });
    }
  }

  const ownNames = new Set(items.flat().flatMap((item) => (isImport(item) ? [] : (definedName(item) ?? []))));
  found.push(libraryFeatures(trees, ownNames));
  return [...new Set(found.flat())].sort();
}

/** In an import, `as`, `*` and braces mean something else than in code. */
function isImport({ keyword }: Statement): boolean {
  return keyword === 'use' || keyword === 'extern crate';
}

/** The word after `impl` is a name that the item uses. */
function definedName({ keyword, name }: Statement): string | undefined {
  return keyword === 'impl' ? undefined : name;
}

function isAttribute(tokens: Token[], index: number): boolean {
  return follows(tokens, index - 1, '#', '[') || follows(tokens, index - 2, '#', '!', '[');
}

/** What the rules of a macro expand to is code. What they match is not. */
function expansionsOf(rules: Token[]): List[] {
  return rules.flatMap((token, index) =>
    token.kind === 'group' && follows(rules, index - 1, '=>')
      ? [{ tokens: token.children, isBody: true }]
      : [],
  );
}
