// The construct that a reduced program shows, without the frame that makes it a program.
import { follows, type Leaf, type Token, tokenize } from './tokens.js';

const NAME_LENGTH = 60;

/** Every leaf and delimiter, in order. Not recursive: the input decides the depth. */
export function flatten(trees: readonly Token[], source: string): Leaf[] {
  const leaves: Leaf[] = [];
  const pending = trees.toReversed();
  for (let token = pending.pop(); token; token = pending.pop()) {
    if (token.kind !== 'group') {
      leaves.push(token);
      continue;
    }
    const { text, start, end, children } = token;
    leaves.push({ kind: 'punctuation', text, start, end: start + 1 });
    pending.push({ kind: 'punctuation', text: source.charAt(end - 1), start: end - 1, end });
    for (const child of children.toReversed()) pending.push(child);
  }
  return leaves;
}

export function leavesOf(source: string): Leaf[] {
  return flatten(tokenize(source).trees, source);
}

/** The names that reduction gives to whatever an example is free to name. */
export function isPlainName(word: string): boolean {
  return /^'?[a-z]$/i.test(word);
}

/** The program's tokens without a `main` that is empty, or that is all there is. */
function withoutMain(trees: Token[]): Token[] {
  const at = trees.findIndex((_, index) => follows(trees, index, 'fn', 'main', '(', '{'));
  const body = trees[at + 3];
  if (at < 0 || body?.kind !== 'group') return trees;
  if (trees.length === 4) return body.children;
  return body.children.length === 0 ? trees.toSpliced(at, 4) : trees;
}

/** The tokens within the frame. */
export function fragmentOf(trees: Token[]): Token[] {
  const inner = withoutMain(trees);
  const isOneStatement = inner.findIndex(({ text }) => text === ';') === inner.length - 1;
  if (!isOneStatement) return inner;
  if (follows(inner, 0, 'type') && follows(inner, 2, '=')) return inner.slice(3, -1);
  return inner !== trees && follows(inner, 0, 'let') ? inner.slice(1, -1) : inner;
}

/** Equal for two reduced programs that differ only in their own names and in the values of their literals. */
export function constructKeyOf(source: string): string {
  const texts = flatten(withoutMain(tokenize(source).trees), source).map(({ kind, text }) => {
    if (kind === 'string') return text.replace(/"[^]*"/, '""');
    if (kind === 'literal')
      return text
        .replace(/'.*'/, "''")
        .replace(/^[\d_]+/, '0')
        .replace(/\.[\d_]+/, '.0');
    return isPlainName(text) ? text.replace(/\w/, 'a') : text;
  });
  return texts.join(' ').replace(/ ;$/, '') || source.trim();
}

/** The construct as one short line of code, in backticks. */
export function constructNameOf(source: string): string {
  const { trees } = tokenize(source);
  const parts: string[] = [];
  let end = 0;
  for (const token of withoutMain(trees)) {
    parts.push(token.start > end ? ' ' : '', source.slice(token.start, token.end));
    end = token.end;
  }
  const code = [...(parts.join('').trim() || source.trim()).replace(/[\s\p{Cc}]+/gu, ' ')];
  return `\`${code.slice(0, NAME_LENGTH).join('')}${code.length > NAME_LENGTH ? '…' : ''}\``;
}
