// Writes the source of a batch: one crate, with a module for each example.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitBody } from '../../../rust/statements.js';
import { tokenize } from '../../../rust/tokens.js';
import { PACKAGE_ROOT } from '../../../support/package.js';
import type { Root } from './crate-root.js';
import { plainMainOf } from './hazards.js';
import { cratePathOffsets, MODULE_PREFIX } from './paths.js';

export const MODULE_ENTRY = `${MODULE_PREFIX}entry`;
export const ROOT_FILE = `${MODULE_PREFIX}root.rs`;
export const SUPERVISOR_FILE = `${MODULE_PREFIX}supervisor.rs`;
export const WITHOUT_UNWINDING_FILE = `${MODULE_PREFIX}without_unwinding.rs`;

/** The number under which a batch without unwinding runs its own trial. No example has it. */
export const UNWINDING_TRIAL = 2 ** 32 - 1;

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
export function moduleSource(written: string, number: number, { removed }: Root): string {
  const source = removed.reduce(
    (text, { start, end }) =>
      text.slice(0, start) + text.slice(start, end).replace(/./g, ' ') + text.slice(end),
    written,
  );
  const { trees } = tokenize(source);
  // Straight after `main`: at the end of the file it would adopt a stray doc comment, which is an error alone.
  // The pointer's type rejects a `main` that a macro has made unsafe or foreign.
  const entry = ` pub fn ${MODULE_ENTRY}() -> ::std::process::ExitCode { let entry: fn() -> _ = main; ::std::process::Termination::report(entry()) }`;
  const insertions = [
    { offset: plainMainOf(splitBody(trees), true)?.end ?? 0, text: entry },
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
  const next = trees.find(({ start }) => start >= end);
  return cratePathOffsets(trees).length === 0 && (!next || source.slice(end, next.start).includes('\n'));
}

/** The modules are public, so that lints see the items of each as those of a crate's root. */
export function rootSource(
  numbers: number[],
  { lines }: Root,
  secondsEach: number,
  omitsUnwinding: boolean,
): string {
  const entries = numbers.map((number) => `(${number}, ${moduleName(number)}::${MODULE_ENTRY})`);
  const ownModules = ['supervisor'];
  if (omitsUnwinding) {
    ownModules.push('without_unwinding');
    entries.unshift(`(${UNWINDING_TRIAL}, ${MODULE_PREFIX}without_unwinding::unwind)`);
  }
  return [
    ...lines,
    ...numbers.map((number) => `pub mod ${moduleName(number)};`),
    // Last, so that where an example declares a C function otherwise than we do, the warning is ours.
    ...ownModules.map(
      (name) => `#[allow(warnings, unsafe_code, unused, unreachable_pub)] mod ${MODULE_PREFIX}${name};`,
    ),
    `fn main() -> ::std::process::ExitCode {`,
    `    ${MODULE_PREFIX}supervisor::supervise(&[${entries.join(', ')}], ${secondsEach})`,
    '}',
  ].join('\n');
}

export function supervisorSource(edition: string): string {
  const source = ownSource('supervisor.rs');
  return edition >= '2024' ? source.replace('\nextern "C"', '\nunsafe extern "C"') : source;
}

export function withoutUnwindingSource(): string {
  return ownSource('without-unwinding.rs');
}

function ownSource(file: string): string {
  return readFileSync(join(PACKAGE_ROOT, 'dist/tools/rustc/batch', file), 'utf8');
}
