// A crate's macro can expand to something that acts on the whole program, as `#[ctor]` and `inventory::submit!`
// do. The example's tokens do not show that, but what the compiler makes of the batch does.
import { unusualNamesIn } from './elf.js';
import { REPLACED_SYMBOLS } from './unwinding.js';

/** A file that rustc can emit, and how to read it. */
export interface Inspection {
  emit: string;
  file: string;
  /** Whatever replaces the allocator, defines a symbol by name, or is in a section of its own. */
  effectsIn(content: Buffer, omitsUnwinding: boolean): string[];
}

const PLAIN_SYMBOL =
  /^(_ZN|_R|\.L|GCC_except_table|\$[xd]|(main|__rust_try|DW\.ref\.\w+|__rustc_debug_\w+)$)/;
const ALLOCATOR_SYMBOL = /__(rust|rg)_alloc$/;
const PLAIN_SECTION =
  /^($|\.(rela|text|rodata|t?data|t?bss|gcc_except_table|eh_frame|debug_\w+|comment|note|group|symtab(_shndx)?|strtab|llvm_?\w+)(\.|$))/;

/** For a plain build on Linux. It costs nothing, as rustc makes the object anyway. */
export const OBJECT_INSPECTION: Inspection = {
  emit: 'obj',
  file: 'batch.o',
  effectsIn(content, omitsUnwinding) {
    const effects = unusualNamesIn(content, {
      section: (name) => PLAIN_SECTION.test(name),
      symbol: (name) =>
        (PLAIN_SYMBOL.test(name) && !ALLOCATOR_SYMBOL.test(name)) ||
        (omitsUnwinding && REPLACED_SYMBOLS.includes(name)),
    });
    return effects ?? ['an unreadable object'];
  },
};

const MANGLED_OR_OURS = /^"?(_ZN|_R|main\(|asan\.|__asan|__rust_try|__llvm_)/;
const ALLOCATOR = /^define .*@\S*__(rust|rg)_alloc\(/;
const HARMLESS_SECTION = /^(\.debug_gdb_scripts|llvm\.metadata|(__DATA,)?(asan_|__asan_|__llvm_)|__LLVM_COV)/;

/** For any other build. Printing the IR adds about a seventh to its time. */
export const IR_INSPECTION: Inspection = {
  emit: 'llvm-ir',
  file: 'batch.ll',
  effectsIn(content) {
    const lines = content
      .toString('latin1')
      .match(/^(define |module asm |@(?!alloc_|vtable\.|anon\.|\d)).*/gm);
    return (lines ?? []).filter((line) => {
      if (line.startsWith('module asm') || ALLOCATOR.test(line)) return true;
      const section = / section "([^"]*)"/.exec(line)?.[1];
      if (section !== undefined) return !HARMLESS_SECTION.test(section);
      return line.startsWith('define') && !MANGLED_OR_OURS.test(line.slice(line.indexOf('@') + 1));
    });
  },
};
