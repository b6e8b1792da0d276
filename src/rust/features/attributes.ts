import { follows, siblingLists, type Token } from '../tokens.js';
import type { Feature, Gate } from './catalog.js';

const BY_NAME = new Map<string, Feature>([
  ['cfg', 'conditional compilation'],
  ['cfg_attr', 'conditional compilation'],
  ['derive', 'derives'],
  ['export_name', 'FFI'],
  ['link', 'FFI'],
  ['no_mangle', 'FFI'],
  ['no_std', 'no_std'],
  ['proc_macro', 'procedural macros'],
  ['proc_macro_attribute', 'procedural macros'],
  ['proc_macro_derive', 'procedural macros'],
  ['repr', 'layout attributes'],
  ['target_feature', 'target features'],
  ['thread_local', 'threads'],
]);

/** The features of an attribute, given the tokens between its brackets. */
export function attributeFeatures(tokens: Token[]): (Feature | Gate)[] {
  // These two hold other attributes.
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
  const feature = BY_NAME.get(name);
  return feature ? [feature] : [];
}
