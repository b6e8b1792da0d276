import { siblingLists, tokenize } from '../tokens.js';

const INTEGER = /^(0x[\da-fA-F]+|0o[0-7]+|0b[01]+|\d+)(?:[iu](?:8|16|32|64|128|size))?$/;

/** The distinct values of the integer literals in the source. */
export function integersIn(source: string): bigint[] {
  const digits = siblingLists(tokenize(source).trees)
    .flat()
    .flatMap(({ kind, text }) =>
      kind === 'literal' ? (INTEGER.exec(text.replaceAll('_', ''))?.[1] ?? []) : [],
    );
  return [...new Set(digits.map(BigInt))].filter((value) => value < 2n ** 128n);
}
