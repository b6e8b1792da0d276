// Reads a crate's files as written, to compare them with what rustc compiled.
import { HARNESS_ATTRIBUTES, importsFromKani, kaniAttributesIn } from '../../../rust/harnesses/attributes.js';
import { type Definition, definitionsIn } from '../../../rust/harnesses/definitions.js';
import { positionAt } from '../../../rust/harnesses/positions.js';
import { follows, siblingLists, type Token, tokenize } from '../../../rust/tokens.js';
import { readTextFile } from '../../../support/text-file.js';

export interface WrittenFile {
  file: string;
  text: string;
  trees: Token[];
  definitions: Definition[];
  /** Each attribute that marks a harness, those in macros included. */
  marks: { line: number; lastLine: number; isConditional: boolean }[];
}

/** An unreadable file counts as empty, since rustc reports it. */
export function readWritten(file: string): WrittenFile {
  const content = readTextFile(file);
  const text = content.error === undefined ? content.text : '';
  const { trees } = tokenize(text);
  const isImported = importsFromKani(trees);
  const marks = siblingLists(trees).flatMap((tokens) =>
    tokens.flatMap((token, index) => {
      if (token.kind !== 'group' || !follows(tokens, index - 1, '#', '[')) return [];
      return kaniAttributesIn(token.children, isImported)
        .filter(({ name }) => HARNESS_ATTRIBUTES.includes(name))
        .map(({ isConditional }) => ({
          line: positionAt(text, token.start).line,
          lastLine: positionAt(text, token.end).line,
          isConditional,
        }));
    }),
  );
  return { file, text, trees, definitions: definitionsIn(trees), marks };
}
