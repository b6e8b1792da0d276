import { splitBody, type Statement } from '../statements.js';
import { follows, siblingLists, tokenize, wordsIn } from '../tokens.js';
import { everyKaniAttributeIn, importsFromKani, kaniAttributesIn, marksHarness } from './attributes.js';

/** Whether the source has a harness attribute anywhere, even in a macro's body. */
export function hasHarnesses(source: string): boolean {
  if (!source.includes('kani') || !source.includes('proof')) return false;
  return everyKaniAttributeIn(tokenize(source).trees).some(marksHarness);
}

/** Whether the source has a path into this crate, or imports it. */
export function usesCrate(source: string, crate: string): boolean {
  if (!source.includes(crate)) return false;
  return siblingLists(tokenize(source).trees).some((tokens) =>
    tokens.some(
      ({ text }, index) =>
        text === crate &&
        (follows(tokens, index + 1, '::') || ['use', 'crate'].includes(tokens[index - 1]?.text ?? '')),
    ),
  );
}

/** What `main` holds beside the harnesses: nothing to run, code that runs anywhere, or code that names `kani`. */
export function codeInMain(source: string): 'none' | 'plain' | 'kani' {
  const { trees } = tokenize(source);
  const { statements } = splitBody(trees);
  const main = statements.find(({ keyword, name }) => keyword === 'fn' && name === 'main');
  const attributes = main?.attributes.flatMap(({ tokens }) =>
    kaniAttributesIn(tokens, importsFromKani(trees)),
  );
  if (attributes?.some(marksHarness)) return 'none';
  const body = main?.tokens.at(-1);
  const code =
    body?.kind === 'group'
      ? splitBody(body.children).statements.filter(({ kind }) => kind !== 'item')
      : // A macro or an import supplies `main`.
        statements.filter(({ tokens }) => wordsIn(tokens).has('main'));
  if (code.length === 0) return 'none';
  return code.some(({ tokens }) => wordsIn(tokens).has('kani')) ? 'kani' : 'plain';
}

/**
 * Whether code without a `main` should stay unwrapped, so that its harnesses keep the names that the book gave
 * them. The code must hold only items. A call of a macro from elsewhere may be a statement, and so rules that out.
 */
export function isLibraryOfHarnesses(source: string, statements: readonly Statement[]): boolean {
  const ownMacros = statements.flatMap(({ keyword, name }) => (keyword === 'macro_rules' ? [name] : []));
  const isItem = ({ kind, tokens }: Statement): boolean =>
    kind === 'item' || (kind === 'macro-call' && ['thread_local', ...ownMacros].includes(tokens[0]?.text));
  return hasHarnesses(source) && statements.every(isItem);
}
