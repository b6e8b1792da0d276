export interface Leaf {
  kind: 'word' | 'lifetime' | 'string' | 'literal' | 'punctuation';
  /** A raw identifier keeps its `r#`, so it never equals a keyword. */
  text: string;
  start: number;
  end: number;
}

export interface Group {
  kind: 'group';
  /** The opening delimiter. */
  text: '(' | '[' | '{';
  children: Token[];
  start: number;
  end: number;
}

/** A token tree. Comments, doc comments included, are dropped. Offsets index the source string. */
export type Token = Leaf | Group;

/** The span of an attribute or a doc comment. An inner one (`#![…]`, `//!`) applies to the enclosing item. */
export interface Annotation {
  start: number;
  end: number;
  isInner: boolean;
}

export interface Tokens {
  trees: Token[];
  /** The doc comments outside every group. */
  docComments: Annotation[];
  nestedDocComments: Annotation[];
  /** False if a delimiter, string or comment is left open or closed wrongly: rustc would reject the text. */
  wellFormed: boolean;
}

const CLOSERS = { '(': ')', '[': ']', '{': '}' } as const;
// Punctuation that starts no longer token here. This fast path skips the patterns for the commonest characters.
const SURE_PUNCTUATION = ',;.&<>!#*+|$?';
const SPACE_OR_LINE_COMMENT = /[\s\u0085\u200e\u200f]+|\/\/[^\n]*/y;
const DOC_COMMENT_OPENING = /\/[/*]!|\/\/\/(?!\/)|\/\*\*(?![*/])/y;
const STRING_OPENING = /[bc]?(?:r(#*))?"/y;
// A fast path for an ASCII word that is not the prefix of a literal or of a raw identifier.
const PLAIN_WORD = /[A-Za-z_]\w*(?![\w"'#\x80-\uffff])/y;
const LEAVES: readonly [Leaf['kind'], RegExp][] = [
  ['literal', /b?'(?:[^'\\\n]|\\.[^'\n]{0,10})'/uy],
  ['word', /(?:r#)?[\p{XID_Start}_]\p{XID_Continue}*/uy],
  ['literal', /\d\w*(?:\.\d\w*)?/y],
  ['lifetime', /'(?:r#)?\p{XID_Continue}+/uy],
  ['punctuation', /::|->|=>|[^]/uy],
];

/** Splits any text into token trees. It needs no valid syntax, as many examples have none. */
export function tokenize(source: string): Tokens {
  const trees: Token[] = [];
  const docComments: Annotation[] = [];
  const nestedDocComments: Annotation[] = [];
  const open: Group[] = [];
  let wellFormed = true;
  let position = 0;
  const add = (token: Token): void => void (open.at(-1)?.children ?? trees).push(token);

  while (position < source.length) {
    const start = position;
    const character = source.charAt(start);
    if (character === ' ' || character === '\n') {
      position++;
    } else if (SURE_PUNCTUATION.includes(character)) {
      add({ kind: 'punctuation', text: character, start, end: ++position });
    } else if (endOf(SPACE_OR_LINE_COMMENT, source, start) > start) {
      position = SPACE_OR_LINE_COMMENT.lastIndex;
    } else if (source.startsWith('/*', start)) {
      position = blockCommentEnd(source, start);
    } else if (character === '(' || character === '[' || character === '{') {
      const group: Group = { kind: 'group', text: character, children: [], start, end: source.length };
      add(group);
      open.push(group);
      position++;
    } else if (')]}'.includes(character)) {
      const group = open.pop();
      position++;
      if (group) group.end = position;
      wellFormed &&= group !== undefined && CLOSERS[group.text] === character;
    } else {
      const leaf = readLeaf(source, start);
      add(leaf);
      position = leaf.end;
    }
    if (character === '/' && endOf(DOC_COMMENT_OPENING, source, start) > start) {
      const comments = open.length === 0 ? docComments : nestedDocComments;
      comments.push({ start, end: position, isInner: source[start + 2] === '!' });
    }
  }
  wellFormed &&= open.length === 0 && position === source.length;
  return { trees, docComments, nestedDocComments, wellFormed };
}

// The readers below signal an unclosed string or comment by returning an end past the end of the source.

function readLeaf(source: string, start: number): Leaf {
  const wordEnd = endOf(PLAIN_WORD, source, start);
  if (wordEnd > start) return { kind: 'word', text: source.slice(start, wordEnd), start, end: wordEnd };
  STRING_OPENING.lastIndex = start;
  const opening = STRING_OPENING.exec(source);
  if (opening) {
    const end = stringEnd(source, start + opening[0].length, opening[1]);
    return { kind: 'string', text: source.slice(start, end), start, end };
  }
  for (const [kind, pattern] of LEAVES) {
    const end = endOf(pattern, source, start);
    if (end > start) return { kind, text: source.slice(start, end), start, end };
  }
  throw new Error('unreachable: any character is punctuation');
}

function stringEnd(source: string, from: number, rawHashes: string | undefined): number {
  if (rawHashes !== undefined) {
    const closing = source.indexOf(`"${rawHashes}`, from);
    return closing < 0 ? source.length + 1 : closing + 1 + rawHashes.length;
  }
  for (let index = from; index < source.length; index++) {
    if (source[index] === '\\') index++;
    else if (source[index] === '"') return index + 1;
  }
  return source.length + 1;
}

function blockCommentEnd(source: string, start: number): number {
  let depth = 0;
  for (let index = start; index < source.length; index++) {
    const step = source.startsWith('/*', index) ? 1 : source.startsWith('*/', index) ? -1 : 0;
    if (step === 0) continue;
    depth += step;
    index++;
    if (depth === 0) return index + 1;
  }
  return source.length + 1;
}

/** Where a sticky pattern's match at `position` ends; `position` if there is none. */
function endOf(pattern: RegExp, source: string, position: number): number {
  pattern.lastIndex = position;
  return pattern.test(source) ? pattern.lastIndex : position;
}

/** Every list of sibling tokens, outermost first. Iterative, because deep nesting would overflow the stack. */
export function siblingLists(trees: Token[]): Token[][] {
  const lists = [trees];
  for (const list of lists) {
    for (const token of list) if (token.kind === 'group') lists.push(token.children);
  }
  return lists;
}

/** Every identifier and keyword at any depth, without `r#`. */
export function wordsIn(trees: Token[]): Set<string> {
  const words = new Set<string>();
  for (const list of siblingLists(trees)) {
    for (const { kind, text } of list)
      if (kind === 'word') words.add(text.startsWith('r#') ? text.slice(2) : text);
  }
  return words;
}

/** Whether the tokens from `index` on have these texts. A group matches its opening delimiter. */
export function follows(tokens: readonly Token[], index: number, ...texts: string[]): boolean {
  return texts.every((text, offset) => tokens[index + offset]?.text === text);
}

export function splitAtCommas(tokens: Token[]): Token[][] {
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (token.text === ',') parts.push([]);
    else parts.at(-1)?.push(token);
  }
  return parts;
}
