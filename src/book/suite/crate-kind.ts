// Decides the crate type of a suite's file whose flags give none.
import { attributeBracketsIn } from '../../rust/harnesses/attributes.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { attributePath, splitBody } from '../../rust/statements.js';
import { stringValue } from '../../rust/string-value.js';
import { type Token, wordsIn } from '../../rust/tokens.js';

export interface CrateFacts {
  /** From `#![crate_type]`. */
  declaredType?: string;
  /** The file defines or imports a `main`, or has `#![no_main]`. */
  hasEntry: boolean;
  hasTests: boolean;
  hasHarnesses: boolean;
  hasProcMacros: boolean;
}

export function factsOf(source: string, trees: Token[]): CrateFacts {
  const { innerAttributes, statements } = splitBody(trees);
  const inner = (name: string): Token[] | undefined =>
    innerAttributes.find((attribute) => attributePath(attribute) === name)?.tokens;
  const attributeNames = attributeBracketsIn(trees).map(({ children }) => children[0]?.text ?? '');
  // A macro may define `main`, and a module's or a method's `main` is not the crate's.
  const namesMain = statements.some(({ keyword, name, tokens }) =>
    ['fn', 'mod', 'impl', 'trait'].includes(keyword ?? '')
      ? keyword === 'fn' && name === 'main'
      : wordsIn(tokens).has('main'),
  );
  const type = inner('crate_type')?.[2];
  return {
    declaredType: type?.kind === 'string' ? stringValue(type.text) : undefined,
    hasEntry: namesMain || inner('no_main') !== undefined,
    hasTests: attributeNames.includes('test'),
    hasHarnesses: hasHarnesses(source),
    hasProcMacros: attributeNames.some((name) => /^proc_macro(_derive|_attribute)?$/.test(name)),
  };
}

/** The crate type as ui_test chooses it, except that a file which must run stays a binary. Undefined for a binary. */
export function crateKindOf(facts: CrateFacts, mustRun: boolean): string | undefined {
  if (facts.declaredType !== undefined) return facts.declaredType;
  if (facts.hasHarnesses) return undefined;
  if (facts.hasProcMacros && !facts.hasEntry) return 'proc-macro';
  if (facts.hasTests && !(mustRun && facts.hasEntry)) return 'test';
  return facts.hasEntry || mustRun ? undefined : 'lib';
}
