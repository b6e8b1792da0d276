/** Every feature that is detected, with a glimpse of the syntax that shows it. Names are stored in results. */
export const FEATURES = {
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
  'const blocks': 'const { … }',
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
  'generic associated types': "type Item<'a>;",
  generics: 'fn f<T>',
  'higher-ranked bounds': "for<'a>",
  'if let and while let': 'if let Some(x)',
  'impl Trait': '-> impl Trait',
  'inline assembly': 'asm!',
  'interior mutability': 'Cell, RefCell',
  labels: "'outer: loop",
  'layout attributes': '#[repr(…)]',
  'let chains': 'if let … && …',
  'let else': 'let … else { … }',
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
  'raw pointers': '*const T, &raw mut',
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

export type Feature = keyof typeof FEATURES;

/** A `#![feature(…)]` gate counts as a feature of its own. */
export type Gate = `feature(${string})`;

export function isGate(feature: string): feature is Gate {
  return feature.startsWith('feature(');
}

export function glimpseOf(feature: string): string | undefined {
  return Object.hasOwn(FEATURES, feature) ? FEATURES[feature as Feature] : undefined;
}
