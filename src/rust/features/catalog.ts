/** Features stabilised since the 2021 edition, each with a sample of its syntax and its former feature gate. */
const RECENT = {
  'assembly const operands': ['asm!("…", const 1)', 'asm_const'],
  'assembly label operands': ['asm!("…", label { … })', 'asm_goto'],
  'assembly sym operands': ['asm!("…", sym f)', 'asm_sym'],
  'associated type bounds': ['Iterator<Item: Copy>', 'associated_type_bounds'],
  'async closures': ['async || …, AsyncFn', 'async_closure'],
  'async functions in traits': ['trait T { async fn f(); }', 'async_fn_in_trait'],
  'boolean cfg predicates': ['#[cfg(false)]', 'cfg_boolean_literals'],
  'C strings': ['c"text"', 'c_str_literals'],
  'const blocks': ['const { … }', 'inline_const'],
  'diagnostic attributes': ['#[diagnostic::…]', 'diagnostic_namespace'],
  'exclusive range patterns': ['0..7 =>', 'exclusive_range_pattern'],
  'generic associated types': ["type Item<'a>;", 'generic_associated_types'],
  'if let guards': ['x if let Some(y) = x =>', 'if_let_guard'],
  'impl Trait in traits': ['trait T { fn f() -> impl U; }', 'return_position_impl_trait_in_trait'],
  'inferred const arguments': ['[0; _]', 'generic_arg_infer'],
  'labeled blocks': ["'done: { … }", 'label_break_value'],
  'let chains': ['if let … && …', 'let_chains'],
  'let else': ['let … else { … }', 'let_else'],
  'lint expectations and reasons': ['#[expect(…)], reason = "…"', 'lint_reasons'],
  'naked functions': ['naked_asm!', 'naked_functions'],
  offset_of: ['offset_of!(S, field)', 'offset_of'],
  'precise capturing': ["impl Sized + use<'a>", 'precise_capturing'],
  'raw borrows': ['&raw const x', 'raw_ref_op'],
  'unsafe attributes': ['#[unsafe(no_mangle)]', 'unsafe_attributes'],
  'unsafe extern blocks': ['unsafe extern "C" { safe fn }', 'unsafe_extern_blocks'],
  'unwinding ABIs': ['extern "C-unwind"', 'c_unwind'],
} as const;

/** Older features, each with a sample of its syntax. */
const ESTABLISHED = {
  '128-bit integers': 'u128',
  '? operator': 'f()?',
  'associated constants': 'impl T { const N }',
  'associated types': 'trait T { type Item; }',
  async: 'async, .await',
  atomics: 'AtomicUsize',
  casts: 'x as u8',
  closures: '|x| x + 1',
  collections: 'Vec, HashMap',
  'conditional compilation': '#[cfg(…)]',
  'const functions': 'const fn',
  'const generics': '<const N: usize>',
  constants: 'const N: u8',
  derives: '#[derive(…)]',
  destructors: 'impl Drop',
  enums: 'enum E',
  FFI: 'extern "C"',
  files: 'fs::, File',
  'floating point': 'f64, 1.5',
  formatting: 'println!, format!',
  generics: 'fn f<T>',
  'higher-ranked bounds': "for<'a>",
  'if let and while let': 'if let Some(x)',
  'impl Trait': '-> impl Trait',
  'inline assembly': 'asm!',
  'interior mutability': 'Cell, RefCell',
  labels: "'outer: loop",
  'layout attributes': '#[repr(…)]',
  lifetimes: "&'a T",
  'locks and channels': 'Mutex, mpsc::',
  loops: 'for, while, loop',
  macros: 'macro_rules!',
  match: 'match x { … }',
  'match guards': 'x if x > 0 =>',
  modules: 'mod m',
  'mutable statics': 'static mut',
  'never type': '-> !',
  no_std: '#![no_std]',
  'operator overloading': 'impl Add, impl Deref',
  panics: 'panic!, catch_unwind',
  pinning: 'Pin, pin!',
  'procedural macros': '#[proc_macro]',
  processes: 'process::Command',
  'raw pointers': '*const T, ptr::',
  'smart pointers': 'Box, Rc, Arc',
  statics: 'static S: u8',
  structs: 'struct S',
  'target features': '#[target_feature]',
  threads: 'thread::spawn',
  'trait implementations': 'impl Trait for T',
  'trait objects': 'dyn Trait',
  traits: 'trait T',
  transmute: 'mem::transmute',
  'type aliases': 'type A = B;',
  'uninitialized memory': 'MaybeUninit',
  unions: 'union U',
  unsafe: 'unsafe { … }',
  'where clauses': 'where T: Copy',
} as const;

/** These names are stored in results.json. */
export type Feature = keyof typeof ESTABLISHED | keyof typeof RECENT;

/** Every feature that is detected, with a sample of its syntax. */
export const FEATURES: Readonly<Record<string, string>> = {
  ...ESTABLISHED,
  ...Object.fromEntries(Object.entries(RECENT).map(([name, [glimpse]]) => [name, glimpse])),
};

/** A `#![feature(…)]` gate counts as a feature of its own. */
export type Gate = `feature(${string})`;

/** One use of a feature, by its offset in the code. */
export interface Sighting {
  feature: Feature | Gate;
  at: number;
}

export function isRecent(feature: string): boolean {
  return Object.hasOwn(RECENT, feature);
}

/** The feature for a compiler's feature gate, or `feature(GATE)` if the catalog has none. */
export function featureBehind(gate: string): string {
  return Object.entries(RECENT).find(([, [, own]]) => own === gate)?.[0] ?? `feature(${gate})`;
}

export function isGate(feature: string): feature is Gate {
  return feature.startsWith('feature(');
}

export function glimpseOf(feature: string): string | undefined {
  return Object.hasOwn(FEATURES, feature) ? FEATURES[feature] : undefined;
}
