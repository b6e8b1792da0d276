// Detects recent syntax from a few neighbouring tokens. Most of it also counts as a use of an older feature.
import { follows, type Token } from '../tokens.js';
import type { Feature, Sighting } from './catalog.js';

const ASSEMBLY_MACROS = ['asm', 'global_asm', 'naked_asm'];
const OPERANDS = new Map<string, Feature>([
  ['const', 'assembly const operands'],
  ['label', 'assembly label operands'],
  ['sym', 'assembly sym operands'],
]);
// After one of these tokens and a name, `<` opens generic parameters and not arguments.
const DECLARES = new Set(['$', 'enum', 'fn', 'struct', 'trait', 'type', 'union']);

/** The recent feature that the token at `index` is a use of, if any. */
export function recentFeature(tokens: Token[], index: number): Feature | false {
  const { kind, text } = tokens[index] ?? {};
  const isFollowedBy = (...texts: string[]): boolean => follows(tokens, index + 1, ...texts);
  if (kind === 'lifetime') return isFollowedBy(':', '{') && 'labeled blocks';
  if (kind === 'string') {
    if (text?.startsWith('c')) return 'C strings';
    return follows(tokens, index - 1, 'extern') && text?.endsWith('-unwind"') === true && 'unwinding ABIs';
  }
  switch (text) {
    case '&':
      return (isFollowedBy('raw', 'const') || isFollowedBy('raw', 'mut')) && 'raw borrows';
    case '.':
      return isExclusiveRangePattern(tokens, index) && 'exclusive range patterns';
    case ';':
      return isFollowedBy('_') && index + 2 === tokens.length && 'inferred const arguments';
    case '<':
      return opensAssociatedBound(tokens, index) && 'associated type bounds';
    case 'async':
      return (isFollowedBy('|') || isFollowedBy('move', '|')) && 'async closures';
    case 'use':
      return isFollowedBy('<') && 'precise capturing';
    default:
      return false;
  }
}

/** The operands of the group at `index`, if it is the input of an assembly macro. */
export function operandFeatures(tokens: Token[], index: number): Sighting[] {
  const input = tokens[index];
  const isAssembly = ASSEMBLY_MACROS.some((name) => follows(tokens, index - 2, name, '!'));
  if (!isAssembly || input?.kind !== 'group') return [];
  return input.children.flatMap(({ text, start }, at, all) => {
    const feature = OPERANDS.get(text);
    const opensOperand =
      follows(all, at - 1, ',') || (follows(all, at - 3, ',') && follows(all, at - 1, '='));
    return feature && opensOperand && !follows(all, at + 1, '=') ? [{ feature, at: start }] : [];
  });
}

/** `0..7 =>`. Only the arrow tells a pattern from an expression. */
function isExclusiveRangePattern(tokens: Token[], index: number): boolean {
  const end = tokens[index + 2];
  const isBound = end?.kind === 'literal' || (end?.kind === 'word' && end.text !== 'if');
  return (
    follows(tokens, index + 1, '.') &&
    !follows(tokens, index - 1, '.') &&
    isBound &&
    follows(tokens, index + 3, '=>')
  );
}

function opensAssociatedBound(tokens: Token[], index: number): boolean {
  const name = tokens[index - 1];
  const isUse = name?.kind === 'word' && !['impl', 'for'].includes(name.text);
  return (
    isUse &&
    !DECLARES.has(tokens[index - 2]?.text ?? '') &&
    tokens[index + 1]?.kind === 'word' &&
    follows(tokens, index + 2, ':')
  );
}
