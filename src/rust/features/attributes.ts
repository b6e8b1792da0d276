import { follows, siblingLists, type Token } from '../tokens.js';
import type { Feature, Gate } from './catalog.js';

const BY_NAME = new Map<string, Feature>([
  ['cfg', 'conditional compilation'],
  ['cfg_attr', 'conditional compilation'],
  ['derive', 'derives'],
  ['diagnostic', 'diagnostic attributes'],
  ['expect', 'lint expectations and reasons'],
  ['export_name', 'FFI'],
  ['link', 'FFI'],
  ['naked', 'naked functions'],
  ['no_mangle', 'FFI'],
  ['no_std', 'no_std'],
  ['proc_macro', 'procedural macros'],
  ['proc_macro_attribute', 'procedural macros'],
  ['proc_macro_derive', 'procedural macros'],
  ['repr', 'layout attributes'],
  ['target_feature', 'target features'],
  ['thread_local', 'threads'],
  ['unsafe', 'unsafe attributes'],
]);
const LINT_LEVELS = ['allow', 'warn', 'deny', 'forbid'];

/** The features of an attribute, given the tokens between its brackets. */
export function attributeFeatures(tokens: Token[]): (Feature | Gate)[] {
  // `cfg_attr` and `unsafe` wrap other attributes.
  const isWrapper = follows(tokens, 0, 'cfg_attr') || follows(tokens, 0, 'unsafe');
  return (isWrapper ? siblingLists(tokens).slice(0, 2) : [tokens]).flatMap((list) =>
    list.flatMap((_, index) => (index === 0 || follows(list, index - 1, ',') ? featuresAt(list, index) : [])),
  );
}

function featuresAt(tokens: Token[], index: number): (Feature | Gate)[] {
  const name = tokens[index]?.text ?? '';
  const input = tokens[index + 1];
  if (name === 'feature' && input?.kind === 'group') {
    return input.children.filter(({ kind }) => kind === 'word').map(({ text }): Gate => `feature(${text})`);
  }
  const inner = input?.kind === 'group' ? input.children : [];
  const features: (Feature | false | undefined)[] = [
    BY_NAME.get(name),
    LINT_LEVELS.includes(name) &&
      inner.some((_, at) => follows(inner, at, 'reason', '=')) &&
      'lint expectations and reasons',
    (name === 'cfg' || name === 'cfg_attr') &&
      hasBoolean(name === 'cfg' ? inner : inner.slice(0, follows(inner, 1, '(') ? 2 : 1)) &&
      'boolean cfg predicates',
  ];
  return features.filter((feature) => typeof feature === 'string');
}

function hasBoolean(predicate: Token[]): boolean {
  return siblingLists(predicate).some((list) => list.some(({ text }) => text === 'true' || text === 'false'));
}
