import type { Statement } from '../statements.js';
import { follows, type Token } from '../tokens.js';
import type { Feature } from './catalog.js';

const BY_KEYWORD = new Map<string, Feature>([
  ['enum', 'enums'],
  ['macro', 'macros'],
  ['macro_rules', 'macros'],
  ['mod', 'modules'],
  ['static', 'statics'],
  ['struct', 'structs'],
  ['trait', 'traits'],
  ['union', 'unions'],
]);

const BINARY_OPERATORS = ['Add', 'Sub', 'Mul', 'Div', 'Rem', 'BitAnd', 'BitOr', 'BitXor', 'Shl', 'Shr'];
const OPERATOR_TRAITS = new Set([
  ...BINARY_OPERATORS.flatMap((name) => [name, `${name}Assign`]),
  ...['Neg', 'Not', 'Deref', 'DerefMut', 'Index', 'IndexMut'],
]);

/** The features in an item's header. `owner` is `trait` or `impl` if the item is a member of one. */
export function itemFeatures({ keyword = '', tokens }: Statement, owner: string | undefined): Feature[] {
  const isMember = owner !== undefined;
  const isTraitFunction = owner === 'trait' && keyword === 'fn';
  const at = tokens.findIndex(({ text }) => text === keyword);
  const afterName = keyword === 'impl' ? at + 1 : at + (follows(tokens, at + 1, '$') ? 3 : 2);
  const parameters = follows(tokens, afterName, '<') ? outsideAngles(tokens.slice(afterName + 1)) : [];
  const bare = parameters.filter(({ text }) => text !== '#' && text !== '[');
  const kinds = bare.filter((_, index) => index === 0 || follows(bare, index - 1, ','));
  const trait = keyword === 'impl' ? implementedTrait(tokens.slice(at + 1)) : undefined;

  const features: (Feature | false | undefined)[] = [
    BY_KEYWORD.get(keyword),
    kinds.some(({ kind, text }) => kind !== 'lifetime' && text !== 'const') && 'generics',
    kinds.some(({ text }) => text === 'const') && 'const generics',
    keyword === 'const' && (isMember ? 'associated constants' : 'constants'),
    keyword === 'type' && (isMember ? 'associated types' : 'type aliases'),
    keyword === 'type' && isMember && kinds.length > 0 && 'generic associated types',
    keyword === 'fn' && tokens.slice(0, at).some(({ text }) => text === 'const') && 'const functions',
    isTraitFunction &&
      tokens.slice(0, at).some(({ text }) => text === 'async') &&
      'async functions in traits',
    isTraitFunction &&
      tokens.some((_, index) => follows(tokens, index, '->', 'impl')) &&
      'impl Trait in traits',
    keyword === 'extern' && follows(tokens, 0, 'unsafe') && 'unsafe extern blocks',
    (keyword === 'fn' || keyword === 'static') && follows(tokens, at - 1, 'safe') && 'unsafe extern blocks',
    keyword === 'static' && follows(tokens, at + 1, 'mut') && 'mutable statics',
    trait !== undefined && 'trait implementations',
    trait === 'Drop' && 'destructors',
    OPERATOR_TRAITS.has(trait ?? '') && 'operator overloading',
  ];
  return features.filter((feature) => typeof feature === 'string');
}

/** The last word before the `for` in `impl Trait for Type`. The `for` of `for<'a>` is skipped. */
function implementedTrait(head: Token[]): string | undefined {
  const binders = new Set(
    head.filter((_, index) => head[index + 2]?.kind === 'lifetime' && follows(head, index, 'for', '<')),
  );
  const outer = outsideAngles(head);
  const index = outer.findIndex((token) => token.text === 'for' && !binders.has(token));
  return outer[index - 1]?.text;
}

/** The tokens that are not between `<` and `>`, up to a `>` that closes nothing. */
function outsideAngles(tokens: Token[]): Token[] {
  const outer: Token[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (token.text === '<') depth++;
    else if (token.text === '>') depth--;
    else if (depth === 0) outer.push(token);
    if (depth < 0) break;
  }
  return outer;
}
