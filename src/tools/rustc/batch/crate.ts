// Writes the source of a batch: one crate, with a module for each example.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitBody } from '../../../rust/statements.js';
import { tokenize, wordsIn } from '../../../rust/tokens.js';
import { PACKAGE_ROOT } from '../../../support/package.js';
import { blankOut, type Root } from './crate-root.js';
import { plainMainOf } from './hazards.js';
import { cratePathOffsets, MODULE_PREFIX } from './paths.js';

export const MODULE_ENTRY = `${MODULE_PREFIX}entry`;
export const ROOT_FILE = `${MODULE_PREFIX}root.rs`;
export const MAIN_FILE = `${MODULE_PREFIX}main.rs`;

/** The closing underscore keeps the number apart from what follows it in a mangled symbol. */
export function moduleName(number: number): string {
  return `${MODULE_PREFIX}${number}_`;
}

export function moduleFile(number: number): string {
  return `${moduleName(number)}.rs`;
}

/** Compiler output with paths as they are in the example's own crate. */
export function withoutModuleNames(output: string): string {
  return output.replace(new RegExp(`${MODULE_PREFIX}\\d+_::`, 'g'), '');
}

/** An example's source as a module. Every line keeps its number, so diagnostics need no mapping. */
export function moduleSource(written: string, number: number, { removed, withoutMacroUse }: Root): string {
  const source = blankOut(written, removed);
  const { trees } = tokenize(source);
  // The entry goes right after `main`: at the end of the file it would adopt a stray doc comment and hide that error.
  // The pointer's type rejects a `main` that a macro has made unsafe or foreign.
  const entry = ` pub fn ${MODULE_ENTRY}() -> ::std::process::ExitCode { let entry: fn() -> _ = main; ::std::process::Termination::report(entry()) }`;
  const insertions = [
    { offset: plainMainOf(splitBody(trees), true)?.end ?? 0, text: entry },
    // The example needs the crate for its macros, which now come through the root.
    ...(withoutMacroUse
      ? removed.map(({ end }) => ({ offset: end, text: '#[allow(unused_extern_crates)]' }))
      : []),
    ...cratePathOffsets(trees).map((offset) => ({ offset, text: `::${moduleName(number)}` })),
  ].sort((a, b) => a.offset - b.offset);
  const pieces = insertions.map(
    ({ offset, text }, index) => source.slice(insertions[index - 1]?.offset, offset) + text,
  );
  return pieces.join('') + source.slice(insertions.at(-1)?.offset);
}

/** Whether all code of the example is in the same column of its module. */
export function keepsColumns(source: string): boolean {
  const { trees } = tokenize(source);
  const end = plainMainOf(splitBody(trees), true)?.end ?? 0;
  const words = wordsIn(trees);
  if (words.has('deny') && words.has('macro_use')) return false;
  const next = trees.find(({ start }) => start >= end);
  return cratePathOffsets(trees).length === 0 && (!next || source.slice(end, next.start).includes('\n'));
}

/** The modules are public, so that lints see the items of each as those of a crate's root. */
export function rootSource(numbers: number[], lines: readonly string[]): string {
  const names = numbers.map(moduleName);
  const entries = names.map((name) => `("${name}", ${name}::${MODULE_ENTRY})`);
  return [
    ...lines,
    ...names.map((name) => `pub mod ${name};`),
    `#[allow(warnings, unused, unreachable_pub)] mod ${MODULE_PREFIX}main;`,
    `fn main() -> ::std::process::ExitCode { ${MODULE_PREFIX}main::run(&[${entries.join(', ')}]) }`,
  ].join('\n');
}

export function mainSource(): string {
  return readFileSync(join(PACKAGE_ROOT, 'dist/tools/rustc/batch/main.rs'), 'utf8');
}
