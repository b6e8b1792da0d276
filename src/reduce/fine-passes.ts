// Passes that edit within a statement. No grammar is needed, since rustc rejects any candidate that is not Rust.
import { flatten, fragmentOf, isPlainName } from '../rust/construct.js';
import { KEYWORDS } from '../rust/keywords.js';
import { follows, type Leaf, type Token } from '../rust/tokens.js';
import { chunksOf } from './coarse-passes.js';
import { type Candidate, type Program, replace, spanOf } from './edit.js';

const LONGEST_WINDOW = 8;
const SEPARATORS = new Set([';', ',', ':', '::', '=', '=>', '->', '.']);
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** Runs of siblings within one statement, the longest first. */
function windowsOf(list: readonly Token[]): Token[][] {
  const windows = chunksOf(list).flatMap((chunk) =>
    chunk.flatMap((_, start) =>
      chunk
        .map((_, index) => index + 1)
        .filter(
          (end) => end > start && (end - start <= LONGEST_WINDOW || start === 0 || end >= chunk.length - 1),
        )
        .map((end) => chunk.slice(start, end)),
    ),
  );
  return windows.sort((a, b) => b.length - a.length);
}

/**
 * The lists to edit. A `main` that ends the program is left out, as it only wraps the construct, but its body is not.
 */
function editableLists({ lists }: Program): Token[][] {
  return lists.map((list, index) => {
    const at = index === 0 ? list.findIndex((_, at) => follows(list, at, 'fn', 'main', '(', '{')) : -1;
    return at < 0 || at + 4 < list.length ? list : list.slice(0, at);
  });
}

/** Removes some tokens, or puts the simplest expression, pattern or type in their place. */
export function simplifyTokens(program: Program): Candidate[] {
  return editableLists(program).flatMap((list) =>
    windowsOf(list).flatMap((window) => {
      const [first] = window;
      const fillers = program.isSyntaxOnly ? ['a'] : window.length > 1 ? ['0', '()', '_'] : ['0'];
      const isPlain =
        window.length === 1 && (isPlainName(first?.text ?? '') || first?.kind === 'punctuation');
      // A window that begins or ends with a separator can be removed, but not replaced by a filler.
      const mayFill = !isPlain && ![first, window.at(-1)].some((token) => SEPARATORS.has(token?.text ?? ''));
      return ['', ...(mayFill ? fillers : [])].map(
        (text) => () => replace(program.source, [{ ...spanOf(window), text }]),
      );
    }),
  );
}

/** Puts a part of an expression, pattern or type in the place of the whole: `f(x)` becomes `x`. */
export function unwrapGroups(program: Program): Candidate[] {
  const { source } = program;
  return editableLists(program).flatMap((list) =>
    windowsOf(list).flatMap((window) => {
      const group = window.at(-1);
      if (group?.kind !== 'group' || group.children.length === 0 || window.length > 4) return [];
      const { start, end } = spanOf(group.children);
      return () => replace(source, [{ ...spanOf(window), text: source.slice(start, end) }]);
    }),
  );
}

/**
 * Moves a part of the program into the simplest frame that can hold it, such as an empty `main`, so that a construct
 * reduces to the same program wherever it was found. The whole fragment is never moved, as in another frame it would be
 * another construct. Only for parsers: where names and types matter, a part needs its surroundings.
 */
export function reframe({ source, trees, lists, isSyntaxOnly }: Program): Candidate[] {
  if (!isSyntaxOnly) return [];
  const whole = spanOf(fragmentOf(trees));
  return lists
    .flatMap(windowsOf)
    .map((window) => ({ window, ...spanOf(window) }))
    .filter(
      ({ start, end }) => whole.start <= start && end <= whole.end && end - start < whole.end - whole.start,
    )
    .sort((a, b) => a.end - a.start - (b.end - b.start))
    .flatMap(({ window, start, end }) =>
      framesFor(window).map((frame) => () => frame(source.slice(start, end))),
    );
}

/** The frames to try a window in: as an item, a statement or expression, a pattern, or a type. */
function framesFor(window: readonly Token[]): ((code: string) => string)[] {
  const [first, last] = [window[0]?.text ?? '', window.at(-1)?.text ?? ''];
  const count = (text: string): number => window.filter((token) => token.text === text).length;
  // Other passes already isolate a single token, and names and separators alone are no construct.
  const [only] = window;
  if (window.length === 1 && (only?.kind !== 'group' || only.children.length <= 1)) return [];
  if (window.every(({ kind, text }) => isPlainName(text) || (kind === 'punctuation' && SEPARATORS.has(text))))
    return [];
  if (SEPARATORS.has(first) || (SEPARATORS.has(last) && last !== ';') || count('<') !== count('>')) return [];
  const inMain = (code: string): string => `fn main() { ${code} }`;
  if (last === ';' || (KEYWORDS.has(first) && last === '{')) return [(code) => code, inMain];
  if (first === 'fn' && window[1]?.text === '(') return [(code) => `type a = ${code};`];
  if (count('=') + count('#') + count('=>') + count('.') + count('fn') > 0 || first === '{') return [inMain];
  return [inMain, (code) => inMain(`let ${code};`), (code) => `type a = ${code};`];
}

/**
 * Renames identifiers to single letters, first all at once and then one by one. A name that must stay is part of the
 * construct.
 */
export function renameAll({ source, trees }: Program): Candidate[] {
  const leaves = flatten(trees, source);
  const taken = new Set(leaves.map(({ text }) => text.replace("'", '').toLowerCase()));
  const free = [...LETTERS].filter((letter) => !taken.has(letter));
  const isOwn = ({ kind, text }: Leaf): boolean =>
    (kind === 'word' || kind === 'lifetime') &&
    text !== 'main' &&
    !isPlainName(text) &&
    !KEYWORDS.has(text.replace("'", ''));
  const names = [...new Set(leaves.filter(isOwn).map(({ text }) => text))];
  const rename =
    (olds: string[]): Candidate =>
    () => {
      const edits = leaves.flatMap((leaf) => {
        const letter = free[olds.indexOf(leaf.text)];
        if (letter === undefined) return [];
        if (leaf.kind === 'lifetime') return { ...leaf, text: `'${letter}` };
        return { ...leaf, text: /^[A-Z]/.test(leaf.text) ? letter.toUpperCase() : letter };
      });
      return replace(source, edits);
    };
  return [...(names.length > 1 ? [names] : []), ...names.map((name) => [name])].map(rename);
}

export function simplifyLiterals({ source, trees }: Program): Candidate[] {
  return flatten(trees, source).flatMap((leaf) => {
    if (leaf.kind !== 'string' && leaf.kind !== 'literal') return [];
    const suffix = /^[\d_.]+[a-z]\w+$/i.test(leaf.text) ? ['0a'] : [];
    const texts = ['0', ...(leaf.kind === 'string' ? ['""', leaf.text.replace(/"[^]*"/, '""')] : suffix)];
    return texts.map((text) => () => replace(source, [{ ...leaf, text }]));
  });
}
