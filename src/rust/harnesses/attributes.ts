import { attributePath } from '../statements.js';
import { stringValue } from '../string-value.js';
import { follows, type Group, siblingLists, splitAtCommas, type Token, wordsIn } from '../tokens.js';
import type { Position } from './positions.js';

interface KaniAttribute {
  /** `proof` for `#[kani::proof]`. */
  name: string;
  arguments: Token[];
  /** True if the attribute is inside a `cfg_attr`. */
  isConditional: boolean;
  /** In an expanded crate, where the attribute was written. See runtime/kani_markers. */
  origin?: Origin;
}

export interface Origin extends Position {
  /** The path as rustc reports it. */
  file: string;
}

export function marksHarness({ name }: KaniAttribute): boolean {
  return name === 'proof' || name === 'proof_for_contract';
}

/** Whether an attribute without a path may be Kani's, as after `use kani::proof` or `use kani::*`. */
export function importsFromKani(trees: Token[]): (name: string) => boolean {
  const imports = siblingLists(trees).flatMap((tokens) =>
    tokens.flatMap((_, index) => {
      if (follows(tokens, index, 'extern', 'crate', 'kani')) return ['*'];
      const imported = follows(tokens, index, 'use', 'kani', '::') ? tokens[index + 3] : undefined;
      return imported ? [imported.text, ...wordsIn([imported])] : [];
    }),
  );
  return (name) => imports.includes(name) || imports.includes('*');
}

/** Kani's attributes in the brackets of one attribute, looking through `cfg_attr`. */
export function kaniAttributesIn(tokens: Token[], isImported: (name: string) => boolean): KaniAttribute[] {
  const found: KaniAttribute[] = [];
  const pending = [{ tokens, isConditional: false }];
  for (const { tokens, isConditional } of pending) {
    const path = attributePath({ tokens, start: 0, end: 0 }).replace(/^::/, '');
    const inner = tokens.find((token) => token.kind === 'group')?.children ?? [];
    if (path === 'cfg_attr') {
      for (const part of splitAtCommas(inner).slice(1)) pending.push({ tokens: part, isConditional: true });
    } else if (path === 'bookrunner::mark') {
      const [file, line, column, marked = []] = splitAtCommas(inner);
      const origin = {
        file: stringValue(file?.[0]?.text ?? ''),
        line: Number(line?.[0]?.text),
        column: Number(column?.[0]?.text),
      };
      found.push(...kaniAttributesIn(marked, isImported).map((attribute) => ({ ...attribute, origin })));
    } else if (path.startsWith('kani::') || isImported(path)) {
      found.push({ name: path.replace('kani::', ''), arguments: inner, isConditional });
    }
  }
  return found;
}

/** The brackets of every outer attribute at any depth, even in a macro's body. */
export function attributeBracketsIn(trees: Token[]): Group[] {
  return siblingLists(trees).flatMap((tokens) =>
    tokens.filter(
      (token, index): token is Group => token.kind === 'group' && follows(tokens, index - 1, '#', '['),
    ),
  );
}

/** Kani's attributes at any depth, each with the offsets of the brackets that hold it. */
export function everyKaniAttributeIn(trees: Token[]): (KaniAttribute & Pick<Group, 'start' | 'end'>)[] {
  const isImported = importsFromKani(trees);
  return attributeBracketsIn(trees).flatMap(({ children, start, end }) =>
    kaniAttributesIn(children, isImported).map((attribute) => ({ ...attribute, start, end })),
  );
}
