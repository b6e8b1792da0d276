import { splitBody, type Statement } from '../statements.js';
import { follows, type Token, tokenize } from '../tokens.js';
import { attributeFeatures } from './attributes.js';
import type { Sighting } from './catalog.js';
import { itemFeatures } from './items.js';
import { libraryFeatures } from './library.js';
import { operandFeatures } from './recent.js';
import { syntaxFeatures } from './syntax.js';

interface List {
  tokens: Token[];
  /** Whether the list can hold items: the crate, the inside of braces, or a macro's input. */
  isBody: boolean;
}

/** The distinct features that the code uses, sorted by name. */
export function detectFeatures(code: string): string[] {
  return [...new Set(locateFeatures(code).map(({ feature }) => feature))].sort();
}

/**
 * Each use of a feature in this code. It reads token trees, not a parse, so it also sees
 * into the arguments of macros, and into code that is invalid or unstable.
 */
export function locateFeatures(code: string): Sighting[] {
  const { trees } = tokenize(code);
  const found: Sighting[][] = [];
  const items: Statement[][] = [];
  const owners = new Map<Token[], string>();
  const lists: List[] = [{ tokens: trees, isBody: true }];

  for (const { tokens, isBody } of lists) {
    const own = isBody ? splitBody(tokens).statements.filter(({ kind }) => kind === 'item') : [];
    items.push(own);
    for (const item of own) {
      found.push(seenAt(item.tokens[0]?.start ?? item.start, itemFeatures(item, owners.get(tokens))));
      const body = item.tokens.at(-1);
      if (body?.kind === 'group' && (item.keyword === 'trait' || item.keyword === 'impl'))
        owners.set(body.children, item.keyword);
    }

    const imports = new Set(own.filter(isImport).flatMap((item) => item.tokens));
    const rest = imports.size > 0 ? tokens.filter((token) => !imports.has(token)) : tokens;
    found.push(syntaxFeatures(rest));
    for (const [index, token] of rest.entries()) {
      if (token.kind !== 'group') continue;
      found.push(operandFeatures(rest, index));
      if (isAttribute(rest, index)) found.push(seenAt(token.start, attributeFeatures(token.children)));
      else if (follows(rest, index - 3, 'macro_rules', '!'))
        for (const expansion of expansionsOf(token.children)) lists.push(expansion);
      else
        lists.push({ tokens: token.children, isBody: token.text === '{' || follows(rest, index - 1, '!') });
    }
  }

  const ownNames = new Set(items.flat().flatMap((item) => (isImport(item) ? [] : (definedName(item) ?? []))));
  found.push(libraryFeatures(trees, ownNames));
  return found.flat();
}

function seenAt(at: number, features: Sighting['feature'][]): Sighting[] {
  return features.map((feature) => ({ feature, at }));
}

/** In an import, `as`, `*` and braces mean something else than in code. */
function isImport({ keyword }: Statement): boolean {
  return keyword === 'use' || keyword === 'extern crate';
}

/** An `impl` defines no name: the word after it names something else. */
function definedName({ keyword, name }: Statement): string | undefined {
  return keyword === 'impl' ? undefined : name;
}

function isAttribute(tokens: Token[], index: number): boolean {
  return follows(tokens, index - 1, '#', '[') || follows(tokens, index - 2, '#', '!', '[');
}

/** The right-hand sides of a macro's rules. The matchers are not code. */
function expansionsOf(rules: Token[]): List[] {
  return rules.flatMap((token, index) =>
    token.kind === 'group' && follows(rules, index - 1, '=>')
      ? [{ tokens: token.children, isBody: true }]
      : [],
  );
}
