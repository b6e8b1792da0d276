// Finds the harnesses and contracts of whole crates.
import { resolve } from 'node:path';
import type { CrateCompiler } from '../../../cargo/crates.js';
import { type Problem, warningAt } from '../../../model/problem.js';
import type { Origin } from '../../../rust/harnesses/attributes.js';
import { qualifiedName } from '../../../rust/harnesses/definitions.js';
import { type Discovery, discoverHarnesses } from '../../../rust/harnesses/discover.js';
import { positionAt } from '../../../rust/harnesses/positions.js';
import { siblingLists, tokenize } from '../../../rust/tokens.js';
import { once } from '../../../support/collections.js';
import { expandCrates } from './expand.js';
import type { CrateRoot } from './roots.js';
import { filesNear, foreignMacrosIn, uncompiledIn } from './unseen.js';
import { readWritten, type WrittenFile } from './written.js';

export interface ListedCrate {
  root: CrateRoot;
  files: string[];
  /** A function without an `origin` is in the root file. */
  found: Discovery;
  /** Whether an example in the crate's doc comments may have a harness or a contract. */
  documentsHarnesses: boolean;
}

const ATTRIBUTE_OUTSIDE_A_SENTENCE =
  /(?<=(?:^|\/\/[/!]|\\n|[{};"*#\]])[ \t]*)(?:#\[(?:cfg_attr\([^\]]*)?kani::|use kani\b|extern crate kani\b)/gm;

/** A file that is given both by itself and as a module of another given crate is listed only as that module. */
export async function readCrates(
  roots: readonly CrateRoot[],
  compiler: CrateCompiler,
  problems: Problem[],
): Promise<ListedCrate[]> {
  const known = new Map<string, WrittenFile>();
  const written = (file: string): WrittenFile => once(known, file, () => readWritten(file));
  const all = await expandCrates(roots, compiler);
  const expansions = all.filter(
    ({ root }) =>
      root.packageFolder !== undefined ||
      !all.some((other) => other.root.file !== root.file && other.files.includes(root.file)),
  );

  const crates = expansions.map(({ root, source, files, problems: reported }): ListedCrate => {
    const text = source ?? written(root.file).text;
    const found = discoverHarnesses(text);
    problems.push(...reported, ...foreignMacrosIn(files.map(written)));
    if (source !== undefined) placeInFiles(found, files, written, problems);
    return { root, files, found, documentsHarnesses: seemsToDocumentHarnesses(text) };
  });

  const compiled = crates.flatMap(({ found }) => found.harnesses.flatMap(({ origin }) => origin ?? []));
  const listedAsText = expansions.flatMap(({ root, source }) => (source === undefined ? root.file : []));
  const near = new Set(
    crates.flatMap(({ root, files }) => [...files, ...filesNear(root, files.map(written))]),
  );
  for (const file of near)
    if (!listedAsText.includes(file)) problems.push(...uncompiledIn(written(file), compiled));
  return crates;
}

/** Restores what macro expansion loses: which harnesses are under `cfg_attr`, and the file of each contract's target. */
function placeInFiles(
  { harnesses, contracts }: Discovery,
  files: readonly string[],
  written: (file: string) => WrittenFile,
  problems: Problem[],
): void {
  for (const { origin } of [...harnesses, ...contracts]) if (origin) origin.file = resolve(origin.file);
  for (const harness of harnesses) {
    const { origin, target } = harness;
    if (!origin) continue;
    harness.isConditional = written(origin.file).marks.some(
      ({ line, lastLine, isConditional }) => isConditional && line <= origin.line && origin.line <= lastLine,
    );
    if (!target) continue;
    if (target.line === undefined) {
      const message = `the syntax does not show which function \`${target.name}\` is, so it is listed as written, apart from any contract that it has`;
      problems.push(warningAt(origin, 'unlisted-harness', message));
    }
    target.origin = placeOfTarget(target.name, files.map(written)) ?? origin;
  }
}

/** Locates a function by the longest match with the end of its qualified name. Undefined if that is ambiguous. */
function placeOfTarget(name: string, files: readonly WrittenFile[]): Origin | undefined {
  const namesakes = files.flatMap(({ file, text, definitions }) =>
    definitions
      .filter((each) => each.statement.keyword === 'fn' && `::${name}`.endsWith(`::${qualifiedName(each)}`))
      .map((each) => ({ file, text, start: each.statement.start, length: qualifiedName(each).length })),
  );
  const [best, next] = namesakes.sort((a, b) => b.length - a.length);
  return best && best.length !== next?.length
    ? { file: best.file, ...positionAt(best.text, best.start) }
    : undefined;
}

/** Whether a comment or string seems to hold code with Kani attributes. A guess, since asking rustdoc needs a build. */
function seemsToDocumentHarnesses(source: string): boolean {
  const inCode = new Set(
    siblingLists(tokenize(source).trees).flatMap((tokens) => tokens.map(({ start }) => start)),
  );
  return [...source.matchAll(ATTRIBUTE_OUTSIDE_A_SENTENCE)].some(({ index }) => !inCode.has(index));
}
