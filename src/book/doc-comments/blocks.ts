// Turns rustdoc's listing into code blocks, each under the path of its item.
import { dirname, resolve } from 'node:path';
import { splitBody } from '../../rust/statements.js';
import { tokenize } from '../../rust/tokens.js';
import type { CodeBlock, Doctest } from '../book.js';
import type { Library, ListedExample } from './listing.js';
import { placeExamples } from './places.js';

export interface DocBlock {
  /** The path of the documented item. Empty for the crate's own docs. */
  path: string[];
  /** `block.file` is absolute. */
  block: CodeBlock & { file: string };
}

export function docBlocksOf(
  examples: readonly ListedExample[],
  files: string[],
  { cwd }: Library,
): DocBlock[] {
  return placeExamples(examples, files, cwd).flatMap((placed, index) => {
    const example = examples[index];
    if (!example) return [];
    const info = example.doctest_attributes.original;
    const doctest = doctestOf(example, dirname(resolve(cwd, example.file)));
    return {
      path: itemPathOf(example),
      block: { ...placed, info, unhidden: true, doctest },
    };
  });
}

/** The item's path, from a test name such as `src/lib.rs - inner::Stack<io::Error>::push (line 17)`. */
function itemPathOf({ name, file, line }: ListedExample): string[] {
  const path = name.slice(`${file} - `.length, -`(line ${line})`.length).trim();
  const segments: string[] = [];
  let depth = 0;
  for (const piece of path === '' ? [] : path.split('::')) {
    segments.push(depth > 0 ? `${segments.pop()}::${piece}` : piece);
    for (const mark of piece.replaceAll('->', ''))
      depth += Number('<(['.includes(mark)) - Number('>)]'.includes(mark));
  }
  return segments;
}

/**
 * Extracts what rustdoc added to the example. In `crate_level`, its attributes come before the example's own, and
 * its `extern crate` comes last.
 */
function doctestOf({ name, doctest_code, original_code }: ListedExample, folder: string): Doctest {
  const head = doctest_code?.crate_level ?? '';
  const [all, own] = [splitBody(tokenize(head).trees), splitBody(tokenize(original_code).trees)];
  const added = all.innerAttributes.slice(
    0,
    Math.max(all.innerAttributes.length - own.innerAttributes.length, 0),
  );
  const last = all.statements.at(-1);
  const lastText = head.slice(last?.start ?? head.length, last?.end);
  return {
    name,
    folder,
    attributes: added.map(({ start, end }) => head.slice(start, end).replaceAll('\n', ' ')),
    externCrate: original_code.includes(lastText) ? undefined : lastText.replaceAll('\n', ' '),
  };
}
