// Inspects a batch's LLVM IR for effects of macros and generic functions that an example's tokens do not show.
import { MODULE_PREFIX } from './paths.js';

const MANGLED_OR_OURS = /^"?(_ZN|_R|main\(|asan\.|__asan|__rust_try|__llvm_)/;
const ALLOCATOR = /^define .*@\S*__(rust|rg)_alloc\(/;
const HARMLESS_SECTION = /^(\.debug_gdb_scripts|llvm\.metadata|(__DATA,)?(asan_|__asan_|__llvm_)|__LLVM_COV)/;

/**
 * The lines that act on the whole program, as those of `#[ctor]` and `inventory::submit!` do: whatever replaces the
 * allocator, defines a symbol by name, or is in a section of its own.
 */
export function globalEffectsIn(ir: string): string[] {
  const lines = ir.match(/^(define |module asm |@(?!alloc_|vtable\.|anon\.|\d)).*/gm);
  return (lines ?? []).filter((line) => {
    if (line.startsWith('module asm') || ALLOCATOR.test(line)) return true;
    const section = / section "([^"]*)"/.exec(line)?.[1];
    if (section !== undefined) return !HARMLESS_SECTION.test(section);
    return line.startsWith('define') && !MANGLED_OR_OURS.test(line.slice(line.indexOf('@') + 1));
  });
}

/** The module paths in the IR's constants, as from `type_name`. File names do not match. */
export function modulePathsIn(ir: string): string[] {
  const path = new RegExp(`::${MODULE_PREFIX}\\d+_`, 'g');
  return (ir.match(/^@.*/gm) ?? []).flatMap((line) => line.match(path) ?? []);
}
