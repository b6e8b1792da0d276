// Tells code that calls only the common macros of `std` from code that may call others.
import { follows, siblingLists, type Token } from './tokens.js';

// Macros, attributes and derives that expand to no path into the caller's crate.
const STANDARD_NAMES = new Set(
  [
    'assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne matches vec stringify concat env cfg',
    'print println eprint eprintln write writeln format format_args panic todo unimplemented unreachable',
    'allow warn deny derive feature inline macro_use repr',
    'Clone Copy Debug Default Eq Hash Ord PartialEq PartialOrd',
  ].flatMap((names) => names.split(' ')),
);

// `!` after one of these is a negation.
const KEYWORDS = ['if', 'while', 'match', 'return'];

/** Whether the code may call a macro that is not `std`'s. An import can give such a macro a standard name. */
export function mayCallOtherMacros(trees: Token[]): boolean {
  const isOther = ({ text }: Token): boolean => text !== ',' && !STANDARD_NAMES.has(text);
  const isOtherAttribute = ([name, list, ...rest]: Token[]): boolean =>
    name === undefined ||
    isOther(name) ||
    rest.length > 0 ||
    name.text === 'macro_use' ||
    (name.text === 'derive' && (list?.kind !== 'group' || list.children.some(isOther)));
  return siblingLists(trees).some((tokens) =>
    tokens.some((token, index) => {
      if (token.text === 'use') return mayImportStandardName(tokens.slice(index + 1));
      if (token.kind === 'group')
        return token.text === '[' && follows(tokens, index - 1, '#') && isOtherAttribute(token.children);
      if (token.kind !== 'word' || !follows(tokens, index + 1, '!')) return false;
      if (follows(tokens, index + 2, '=') || KEYWORDS.includes(token.text)) return false;
      return isOther(token) || follows(tokens, index - 1, '::');
    }),
  );
}

/** Whether a `use` may shadow a standard macro. A glob import cannot: rustc rejects the name as ambiguous. */
function mayImportStandardName(afterUse: Token[]): boolean {
  const end = afterUse.findIndex(({ text }) => text === ';');
  const tree = end < 0 ? afterUse : afterUse.slice(0, end);
  return siblingLists(tree).some((tokens) => tokens.some(({ text }) => STANDARD_NAMES.has(text)));
}
