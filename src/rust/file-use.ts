import { follows, siblingLists, type Token, tokenize, wordsIn } from './tokens.js';

export const FILE_READERS: readonly string[] = [
  'include',
  'include_str',
  'include_bytes',
  'debugger_visualizer',
];

/** Whether compiling this code may read other files, through one of `FILE_READERS` or `mod x;`. */
export function readsFiles(trees: Token[]): boolean {
  const words = wordsIn(trees);
  return FILE_READERS.some((word) => words.has(word)) || (words.has('mod') && declaresModuleFile(trees));
}

export function declaresModuleFile(trees: Token[]): boolean {
  return siblingLists(trees).some((tokens) =>
    tokens.some((token, index) => token.text === 'mod' && !follows(tokens, index + 2, '{')),
  );
}

const MAY_READ_FILES = new RegExp(`${FILE_READERS.join('|')}|\\bmod\\b(?! \\w+ \\{)`);

/** `readsFiles` for source text. A quick search spares most sources the tokenizing. */
export function sourceReadsFiles(source: string): boolean {
  return MAY_READ_FILES.test(source) && readsFiles(tokenize(source).trees);
}
