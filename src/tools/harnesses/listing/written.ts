// Reads a crate's files as written, to compare them with what rustc compiled.
import { everyKaniAttributeIn, marksHarness } from '../../../rust/harnesses/attributes.js';
import { type Definition, definitionsIn } from '../../../rust/harnesses/definitions.js';
import { positionAt } from '../../../rust/harnesses/positions.js';
import { type Token, tokenize } from '../../../rust/tokens.js';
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
  const marks = everyKaniAttributeIn(trees)
    .filter(marksHarness)
    .map(({ start, end, isConditional }) => ({
      line: positionAt(text, start).line,
      lastLine: positionAt(text, end).line,
      isConditional,
    }));
  return { file, text, trees, definitions: definitionsIn(trees), marks };
}
