// A crate's macro can expand to something that acts on the whole program, as `#[ctor]` and `inventory::submit!`
// do. The example's tokens do not show that, but the LLVM IR of the batch does.

const MANGLED_OR_OURS = /^"?(_ZN|_R|main\(|asan\.|__asan|__rust_try|__llvm_)/;
const ALLOCATOR = /^define .*@\S*__(rust|rg)_alloc\(/;
const HARMLESS_SECTION = /^(\.debug_gdb_scripts|llvm\.metadata|(__DATA,)?(asan_|__asan_|__llvm_)|__LLVM_COV)/;

/** The lines that replace the allocator, define a symbol by name, or put something in a section of its own. */
export function globalEffectsIn(ir: string): string[] {
  return (ir.match(/^(define |module asm |@(?!alloc_|vtable\.|anon\.|\d)).*/gm) ?? []).filter((line) => {
    if (line.startsWith('module asm') || ALLOCATOR.test(line)) return true;
    const section = / section "([^"]*)"/.exec(line)?.[1];
    if (section !== undefined) return !HARMLESS_SECTION.test(section);
    return line.startsWith('define') && !MANGLED_OR_OURS.test(line.slice(line.indexOf('@') + 1));
  });
}
