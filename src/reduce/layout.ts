// Formats a reduced program.
import { flatten } from '../rust/construct.js';
import { type Leaf, tokenize } from '../rust/tokens.js';

const ONE_LINE_COLUMNS = 72;

/** Adjacent tokens stay adjacent, as they may be one operator or a literal with its suffix. Comments are lost. */
export function layOut(source: string): string {
  const leaves = flatten(tokenize(source).trees, source);
  const oneLine = leaves.map((leaf, index) => spaceBetween(leaves[index - 1], leaf) + leaf.text).join('');
  if (oneLine.length <= ONE_LINE_COLUMNS) return `${oneLine}\n`;

  const open: string[] = [];
  const parts = leaves.map((leaf, index) => {
    const before = leaves[index - 1];
    const isInBlock = (open.at(-1) ?? '{') === '{';
    if (isOneOf(leaf, ')]}')) open.pop();
    const endsAttribute = before?.text === ']' && open.length === 0 && leaf.kind === 'word';
    const breaks = isOneOf(leaf, '}')
      ? !isOneOf(before, '{')
      : isInBlock &&
        (isOneOf(before, '{;') ||
          endsAttribute ||
          (isOneOf(before, '}') && (leaf.kind === 'word' || leaf.text === '#') && leaf.text !== 'else'));
    const space = breaks
      ? `\n${'    '.repeat(open.filter((text) => text === '{').length)}`
      : spaceBetween(before, leaf);
    if (isOneOf(leaf, '([{')) open.push(leaf.text);
    return space + leaf.text;
  });
  return `${parts.join('')}\n`;
}

export function withoutBlankLines(source: string): string {
  return `${source
    .split('\n')
    .map((line) => line.trimEnd())
    .filter(Boolean)
    .join('\n')}\n`;
}

function spaceBetween(before: Leaf | undefined, leaf: Leaf): string {
  if (!before || isOneOf(before, '([') || isOneOf(leaf, ')],;')) return '';
  if (before.text === '::' && leaf.kind === 'word') return '';
  if (isOneOf(before, '{') && isOneOf(leaf, '}')) return '';
  if (isOneOf(leaf, '{') && before.text === '$') return '';
  return before.end < leaf.start || isOneOf(before, '{,;') || isOneOf(leaf, '{}') ? ' ' : '';
}

function isOneOf(leaf: Leaf | undefined, characters: string): boolean {
  return leaf?.kind === 'punctuation' && leaf.text.length === 1 && characters.includes(leaf.text);
}
