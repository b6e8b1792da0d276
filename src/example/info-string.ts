const WORD = String.raw`[\w:-][\w:.!#$%&*+/;<>?@^|~-]*`;
const VALUE = String.raw`(?:"[^"]+"|[\w:.!#$%&*+/;<>?@^|~-]+)`;
const OUTSIDE_BRACES = new RegExp(
  String.raw`[ ,\t]+|\([^)]*\)|"([^"]*)"(?=[ ,\t{(]|$)|(${WORD})(?=[ ,\t({]|$)|\{`,
  'y',
);
const INSIDE_BRACES = new RegExp(
  String.raw`[ ,\t]+|(?:\.(?!")${VALUE}|(?:"[^"]+"|${WORD})=${VALUE})(?=[ ,\t}(]|$)|\}`,
  'y',
);

export interface InfoString {
  words: string[];
  /** Each `key=value` and `.class` that stands in braces. */
  attributes: string[];
}

/**
 * The tags of a fence, by rustdoc's grammar: words, `(comments)` and `{.class key=value}` blocks.
 * Undefined if the text breaks that grammar, in which case rustdoc does not take the block for Rust.
 */
export function splitInfoString(info: string): InfoString | undefined {
  const words: string[] = [];
  const attributes: string[] = [];
  let inBraces = false;
  for (let position = 0; position < info.length;) {
    const pattern: RegExp = inBraces ? INSIDE_BRACES : OUTSIDE_BRACES;
    pattern.lastIndex = position;
    const match = pattern.exec(info);
    if (!match) return undefined;
    position = pattern.lastIndex;
    const [text, quoted, bare] = match;
    if (text === '{' || text === '}') inBraces = text === '{';
    else if (inBraces && !/^[ ,\t]/.test(text)) attributes.push(text);
    if (quoted !== undefined) words.push(quoted);
    // rustdoc drops a word that is directly followed by `{`.
    if (bare !== undefined && info[position] !== '{') words.push(bare);
  }
  return inBraces ? undefined : { words, attributes };
}
