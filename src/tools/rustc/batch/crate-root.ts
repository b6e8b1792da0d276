// Hoists an example's crate attributes and `extern crate` items to the batch's root. Only examples with the same
// hoisted lines can share a batch.
import { type Attribute, attributePath, type Body, type Statement } from '../../../rust/statements.js';
import { follows, wordsIn } from '../../../rust/tokens.js';

const LINT_LEVELS = ['allow', 'warn', 'deny'];

/** The crate attributes that mean the same for an example whether or not it has neighbours. */
export const SHAREABLE_ATTRIBUTES: readonly string[] = [...LINT_LEVELS, 'feature'];

export interface Root {
  /** The lines that open the batch. */
  lines: string[];
  /** The attributes to blank out of the example's module. */
  removed: Attribute[];
  /** Present if an unused `#[macro_use]` may be an error: `lines` without that attribute. */
  withoutMacroUse?: string[];
}

/** `inPrelude` are the crates that need no `extern crate` in this edition. */
export function rootOf(
  source: string,
  { innerAttributes, statements }: Body,
  inPrelude: readonly string[],
): Root {
  const named = (...paths: string[]): Attribute[] =>
    innerAttributes.filter((attribute) => paths.includes(attributePath(attribute)));
  const features = named('feature');
  // Lint levels work in a module, but some lints read only the root's. That matters only if a lint is denied.
  const levels = named('deny').length > 0 ? named(...LINT_LEVELS) : [];
  const crates = statements.filter(
    (item) => item.keyword === 'extern crate' && !isRedundant(item, inPrelude),
  );
  const macroUses = crates.flatMap(macroUsesOf);
  const linesFrom = (text: string): string[] => {
    const textOf = ({ start, end }: Attribute | Statement): string => text.slice(start, end);
    return [
      ...[...features, ...levels].map(textOf),
      ...crates.map((item) => `#[allow(unused_extern_crates, unused_imports)] ${textOf(item)}`).sort(),
    ];
  };
  const mayDenyMacroUse = levels.length > 0 && macroUses.length > 0;
  return {
    lines: linesFrom(source),
    removed: [...features, ...macroUses],
    withoutMacroUse: mayDenyMacroUse ? linesFrom(blankOut(source, macroUses)) : undefined,
  };
}

/** Replaces the attributes with spaces, so that all other code keeps its line and column. */
export function blankOut(source: string, attributes: readonly Attribute[]): string {
  return attributes.reduce(
    (text, { start, end }) =>
      text.slice(0, start) + text.slice(start, end).replace(/./g, ' ') + text.slice(end),
    source,
  );
}

export function macroUsesOf({ attributes }: Statement): Attribute[] {
  return attributes.filter((attribute) => attributePath(attribute) === 'macro_use');
}

/** Whether an `extern crate` adds no name or macro beyond the extern prelude. */
function isRedundant({ tokens, attributes }: Statement, inPrelude: readonly string[]): boolean {
  return (
    follows(tokens, 3, ';') &&
    inPrelude.includes(tokens[2]?.text.replace('r#', '') ?? '') &&
    !attributes.some((attribute) => wordsIn(attribute.tokens).has('macro_use'))
  );
}
