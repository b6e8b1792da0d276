import { follows, type Token } from '../tokens.js';
import type { Feature, Sighting } from './catalog.js';
import { recentFeature } from './recent.js';

/** Returns the feature that the token at `index` is a use of, if any. */
type Rule = (tokens: Token[], index: number) => Feature | false;

// After one of these words an expression begins; after any other it has just ended.
const BEFORE_EXPRESSION = new Set([
  'async',
  'break',
  'const',
  'in',
  'move',
  'mut',
  'return',
  'static',
  'use',
  'yield',
]);
const BEFORE_TYPE = new Set(['->', ':', '&', 'mut', '<', ',', '=']);
// Longer than any real pattern, type or condition. The bound keeps the time linear if a terminator is missing.
const LOOKAHEAD = 200;

const RULES = new Map<string, Rule>([
  ['|', (tokens, index) => opensClosure(tokens, index) && 'closures'],
  [
    '?',
    (tokens, index) =>
      endsExpression(tokens, index - 1) && !follows(tokens, index - 2, '$', '(') && '? operator',
  ],
  [
    '*',
    (tokens, index) => isMutability(tokens[index + 1]) && !follows(tokens, index + 2, '{') && 'raw pointers',
  ],
  [
    '&',
    (tokens, index) => follows(tokens, index + 1, 'raw') && isMutability(tokens[index + 2]) && 'raw pointers',
  ],
  ['!', (tokens, index) => isNeverType(tokens, index) && 'never type'],
  ['as', (tokens, index) => !isQualifiedPath(tokens, index) && 'casts'],
  ['async', (tokens, index) => opensAsync(tokens[index + 1]) && 'async'],
  ['await', (tokens, index) => follows(tokens, index - 1, '.') && 'async'],
  ['const', (tokens, index) => follows(tokens, index + 1, '{') && 'const blocks'],
  [
    'dyn',
    (tokens, index) => !follows(tokens, index - 1, 'fn') && opensBound(tokens[index + 1]) && 'trait objects',
  ],
  ['extern', (tokens, index) => !follows(tokens, index + 1, '"Rust"') && 'FFI'],
  ['for', forFeature],
  ['if', ifFeature],
  ['impl', (tokens, index) => isInType(tokens, index) && 'impl Trait'],
  ['let', letFeature],
  ['loop', () => 'loops'],
  ['match', () => 'match'],
  ['unsafe', () => 'unsafe'],
  ['where', () => 'where clauses'],
  ['while', () => 'loops'],
]);

/** The features of expressions, types and patterns in one list of sibling tokens. */
export function syntaxFeatures(tokens: Token[]): Sighting[] {
  const sightings: Sighting[] = [];
  for (const [index, { kind, text, start }] of tokens.entries()) {
    const rule = kind === 'lifetime' ? lifetimeFeature : kind === 'literal' ? numberFeature : RULES.get(text);
    const feature = rule?.(tokens, index);
    const features: (Feature | false | undefined)[] = [
      feature,
      recentFeature(tokens, index),
      text === 'let' && isChained(tokens, index) && 'let chains',
      text === 'let' && isInGuard(tokens, index) && 'if let guards',
    ];
    for (const feature of features) if (feature) sightings.push({ feature, at: start });
  }
  return sightings;
}

/** The tokens after `index`, up to and including the first of `ends`. Empty if none is within `LOOKAHEAD`. */
function upTo(tokens: Token[], index: number, ...ends: string[]): Token[] {
  const ahead = tokens.slice(index + 1, index + LOOKAHEAD);
  const end = ahead.findIndex(({ text }) => ends.includes(text));
  return end < 0 ? [] : ahead.slice(0, end + 1);
}

function endsExpression(tokens: Token[], index: number): boolean {
  const token = tokens[index];
  if (!token || token.kind === 'lifetime') return false;
  if (token.kind === 'punctuation') return token.text === '?';
  return !BEFORE_EXPRESSION.has(token.text) && !follows(tokens, index - 1, '#', '[');
}

/** Whether this `|` opens a closure, and is not an operator or part of a pattern. */
function opensClosure(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1]?.text;
  const followsBlock =
    before === '{' && follows(tokens, index + 2, '|') && tokens[index + 1]?.kind === 'word';
  if (endsExpression(tokens, index - 1) && !followsBlock) return false;
  if (before === '|' || before === '.' || upTo(tokens, index, '|').length === 0) return false;
  if (before === '>') return tokens[index - 2]?.kind === 'lifetime';
  const mayOpenArm = before === undefined || before === ',' || before === '{';
  return !mayOpenArm || upTo(tokens, index, '=>', ';').at(-1)?.text !== '=>';
}

function isMutability(token: Token | undefined): boolean {
  return token?.text === 'const' || token?.text === 'mut';
}

/** `!` where a type stands, and no operand follows that it could negate. */
function isNeverType(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1]?.text ?? '';
  const after = tokens[index + 1]?.text ?? ',';
  return before === '->' || (BEFORE_TYPE.has(before) && [',', ';', '>', '='].includes(after));
}

/** `<T as Trait>::item`. */
function isQualifiedPath(tokens: Token[], index: number): boolean {
  let depth = 0;
  for (let at = index + 1; at < index + LOOKAHEAD; at++) {
    const text = tokens[at]?.text ?? ';';
    if (text === ';' || (depth === 0 && text === ',')) break;
    depth += text === '<' ? 1 : text === '>' ? -1 : 0;
    if (depth < 0) return follows(tokens, at + 1, '::');
  }
  return false;
}

// In the 2015 edition `async` and `dyn` are also ordinary names.

function opensAsync(next: Token | undefined): boolean {
  return next?.kind === 'word' || next?.text === '{' || next?.text === '|';
}

function opensBound(next: Token | undefined): boolean {
  return next?.kind === 'word' || next?.kind === 'lifetime' || ['(', '$', '::'].includes(next?.text ?? '');
}

function isInType(tokens: Token[], index: number): boolean {
  const before = tokens[index - 1];
  if (before) return before.kind === 'lifetime' || BEFORE_TYPE.has(before.text);
  return upTo(tokens, index, '{').length === 0;
}

function forFeature(tokens: Token[], index: number): Feature | false {
  if (follows(tokens, index + 1, '<') && tokens[index + 2]?.kind === 'lifetime')
    return 'higher-ranked bounds';
  return upTo(tokens, index, 'in', ';', 'for').at(-1)?.text === 'in' && 'loops';
}

function ifFeature(tokens: Token[], index: number): Feature | false {
  const isArmBody = ['=>', 'else'].includes(tokens[index - 1]?.text ?? '');
  // A block right after `if` is its condition, not its body.
  return !isArmBody && upTo(tokens, index + 1, '=>', '{', ';').at(-1)?.text === '=>' && 'match guards';
}

function letFeature(tokens: Token[], index: number): Feature | false {
  if (isCondition(tokens, index)) return 'if let and while let';
  // The initializer of a `let … else` cannot end with a brace, and an `if` before an `else` always does.
  const rest = upTo(tokens, index, 'else', ';');
  return rest.at(-1)?.text === 'else' && rest.at(-2)?.text !== '{' && 'let else';
}

function isCondition(tokens: Token[], index: number): boolean {
  return ['if', 'while', '&'].includes(tokens[index - 1]?.text ?? '');
}

/**
 * Whether this `let` is in a match guard. A pattern's braces come before its `=`, so a later brace opens an `if`
 * body.
 */
function isInGuard(tokens: Token[], index: number): boolean {
  const isArmBody = ['=>', 'else'].includes(tokens[index - 2]?.text ?? '');
  const value = upTo(tokens, index + upTo(tokens, index, '=').length, '{', '=>', ';');
  return isCondition(tokens, index) && !isArmBody && value.at(-1)?.text === '=>';
}

function isChained(tokens: Token[], index: number): boolean {
  if (follows(tokens, index - 2, '&', '&')) return true;
  if (!isCondition(tokens, index)) return false;
  const value = upTo(tokens, index + upTo(tokens, index, '=').length, '{', '=>');
  return value.some((_, at) => follows(value, at, '&', '&') && endsExpression(value, at - 1));
}

function lifetimeFeature(tokens: Token[], index: number): Feature | false {
  const opensBlock =
    follows(tokens, index + 1, ':') && ['loop', 'while', 'for', '{'].includes(tokens[index + 2]?.text ?? '');
  return opensBlock || ['break', 'continue'].includes(tokens[index - 1]?.text ?? '') ? 'labels' : 'lifetimes';
}

function numberFeature(tokens: Token[], index: number): Feature | false {
  const text = tokens[index]?.text ?? '';
  if (/^\d.*[iu]128$/.test(text)) return '128-bit integers';
  // `pair.0.1` has two field names, and `0..1.5` a number.
  const isField = follows(tokens, index - 1, '.') && !follows(tokens, index - 2, '.');
  return !isField && /^\d[\d_]*(\.\d|[eE]|f\d)/.test(text) && 'floating point';
}
