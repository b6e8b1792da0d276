import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type Cache, NO_CACHE } from '../../src/cache/cache.js';
import { featuresOf } from '../../src/pipeline/describe/features.js';
import { type Feature, FEATURES } from '../../src/rust/features/catalog.js';
import { detectFeatures } from '../../src/rust/features/detect.js';
import { block, mdBook, Project } from '../helpers/project.js';

/** For each feature: code that uses it, then code that only looks as if it did. */
const CASES: Record<Feature, [uses: string[], lookalikes: string[]]> = {
  '128-bit integers': [['let n: i128;', '1u128'], ['128']],
  '? operator': [
    ['f()?;', 'x?.y'],
    ['fn f<T: ?Sized>() {}', 'macro_rules! m { ($(a)?) => { $(b)? } }'],
  ],
  'assembly const operands': [
    ['asm!("{}", const 1)', 'global_asm!("{n}", n = const 1)'],
    ['m!("{}", const 1)'],
  ],
  'assembly label operands': [['asm!("{}", label { f() })'], ['asm!("{label}", label = in(reg) 1)']],
  'assembly sym operands': [['asm!("{}", sym f)'], ['asm!("{}", in(reg) sym)']],
  'associated type bounds': [
    ['impl Iterator<Item: Copy>'],
    ['fn f<T: Copy>() {}', 'impl<T: Copy> S<T> {}', 'fn $f<T: A>() {}'],
  ],
  'associated constants': [['impl S { const N: u8 = 1; }'], ['impl S { fn f() { const N: u8 = 1; } }']],
  'associated types': [['trait T { type A; }'], ['type A = u8;']],
  async: [['async fn f() {}', 'f().await', 'async move {}'], ['let async = 1;']],
  'async closures': [['async || 1', 'async move |x| x', 'f: impl AsyncFn()'], ['|| async { 1 }']],
  'async functions in traits': [['trait T { async fn f(); }'], ['impl S { async fn f() {} }']],
  'boolean cfg predicates': [
    ['#[cfg(false)] fn f() {}', '#[cfg_attr(not(true), a)] fn f() {}'],
    ['#[cfg_attr(a, b(true))] fn f() {}'],
  ],
  'C strings': [
    ['c"a"', 'cr#"a"#'],
    ['"c"', 'c("a")'],
  ],
  'diagnostic attributes': [['#[diagnostic::do_not_recommend] impl T for S {}'], ['diagnostic::emit();']],
  'exclusive range patterns': [['match a { 0..7 => 1 }'], ['match a { 0..=7 => 0..7, 8.. => 0..1 }']],
  'if let guards': [
    ['match a { b if let S { c } = b => 1 }', 'match a { b if c && let D = b => 1 }'],
    ['match a { b => if let C = b { 1 } else { 2 }, d => 3 }', 'if let A = a {}'],
  ],
  'impl Trait in traits': [['trait T { fn f() -> impl Copy; }'], ['impl S { fn f() -> impl Copy {} }']],
  'inferred const arguments': [['[0; _]'], ['{ f(); _ = 1 }', '[_; 1]']],
  'labeled blocks': [["'a: { break 'a; }"], ["'a: loop {}"]],
  'lint expectations and reasons': [
    ['#[expect(unused)] fn f() {}', '#![allow(a, reason = "b")]'],
    ['a.expect("b")', '#[allow(reason)] fn f() {}'],
  ],
  'naked functions': [['#[unsafe(naked)] fn f() {}', 'naked_asm!("ret")'], ['asm!("ret")']],
  offset_of: [['mem::offset_of!(S, a)'], ['offset_of(a)']],
  'precise capturing': [["fn f() -> impl Sized + use<'a> {}"], ['use a::b;']],
  'raw borrows': [
    ['&raw const a', '&raw mut a'],
    ['&raw', '&raw.a'],
  ],
  'unsafe attributes': [
    ['#[unsafe(no_mangle)] fn f() {}', '#[cfg_attr(a, unsafe(naked))] fn f() {}'],
    ['#[no_mangle] unsafe fn f() {}'],
  ],
  'unsafe extern blocks': [
    ['unsafe extern "C" {}', 'unsafe extern {}', 'extern { pub safe fn f(); }'],
    ['unsafe extern "C" fn f() {}', 'extern "C" {}'],
  ],
  'unwinding ABIs': [['extern "C-unwind" fn f() {}'], ['"C-unwind"']],
  atomics: [['use std::sync::atomic::AtomicI8;'], ['let atomic = 1;']],
  casts: [
    ['x as u8', 'x as *const Vec<u8>'],
    ['use a::{b as c};', '<Vec<u8> as Default>::default()', 'm!(use a as _;);'],
  ],
  closures: [
    [
      'let f = || 1;',
      'v.map(|x| x)',
      'f(&mut |x| x)',
      'move || {}',
      'assert!(v.any(|x| x));',
      'match a { _ => |x| x }',
    ],
    ['a | b | c', 'f() || g()', 'match a { | A | B => 1, 1.. | 0 => 2 }', 'a? | b | c'],
  ],
  collections: [
    ['vec![1]', 'HashMap::new()'],
    ['struct Vec; Vec::new();', 'vec != other'],
  ],
  'conditional compilation': [['#[cfg(unix)] fn f() {}', 'cfg!(unix)'], ['let cfg = 1;']],
  'const blocks': [['const { 1 }'], ['const N: u8 = { 1 };']],
  'const functions': [['pub const unsafe fn f() {}'], ['const F: fn() = f;']],
  'const generics': [
    ['struct A<T, const N: usize>;', 'impl<const N: u8> A<N> {}'],
    ['fn f<T: Into<*const u8>>() {}'],
  ],
  constants: [['const N: u8 = 1;'], ['trait T { const N: u8; }', 'const fn f() {}']],
  derives: [['#[derive(Debug)] struct S;', '#[cfg_attr(a, derive(Debug))] struct S;'], ['derive(x);']],
  destructors: [['impl<T> std::ops::Drop for S<T> {}'], ['impl<T: Drop> A for T {}']],
  enums: [['enum E {}'], ['r#enum(E);']],
  FFI: [
    ['extern "C" { fn f(); }', '#[unsafe(no_mangle)] fn f() {}'],
    ['extern crate a;', 'extern "Rust" fn f() {}'],
  ],
  files: [['std::fs::read(p)'], ['let fs = 1;']],
  'floating point': [
    ['1.5', '0..2.5', '1e3', 'let x: f32;'],
    ['pair.0.1', '0x1f32', '1..2'],
  ],
  formatting: [['println!()'], ['out.write(b)']],
  'generic associated types': [
    ["trait T { type A<'a>; }"],
    ['type A<T> = T;', 'impl T for S { type A = Vec<u8>; }'],
  ],
  generics: [
    ['fn f<T>() {}', "impl<'a, T> S<'a, T> {}"],
    ["fn f<'a>() {}", 'impl S<u8> {}', "impl<#[may_dangle] 'a> S<'a> {}"],
  ],
  'higher-ranked bounds': [["where F: for<'a> Fn(&'a u8)"], ['impl T for <S as A>::B {}']],
  'if let and while let': [['if let A = a {}', 'while let A = a {}'], ['if a { let b = 1; }']],
  'impl Trait': [
    ['fn f() -> impl Copy {}', 'fn f(a: &impl Copy) {}'],
    ['impl Copy for S {}', 'unsafe impl Send for S {}'],
  ],
  'inline assembly': [['core::arch::asm!("nop")'], ['let asm = 1;']],
  'interior mutability': [['RefCell::new(1)'], ['struct Cell;']],
  labels: [["'a: loop {}", "break 'a;"], ["fn f<'a: 'b>() {}"]],
  'layout attributes': [['#[repr(C)] struct S;'], ['repr(C);']],
  'let chains': [['if let A = a && b {}', 'if b && let A = a {}'], ['if let &&A = &&a { b && c }']],
  'let else': [['let A = a else { return };'], ['let a = if b { 1 } else { 2 };']],
  lifetimes: [["&'a u8"], ["'a'", "'a: loop { continue 'a; }"]],
  'locks and channels': [['Mutex::new(1)', 'mpsc::channel()'], ['let mutex = 1;']],
  loops: [['for S { a } in b {}', 'loop {}', 'while a {}'], ['impl T for S {} fn f() { }']],
  macros: [['macro_rules! m { () => {} }'], ['m!();']],
  match: [['match a {}'], ['matches!(a, b)']],
  'match guards': [
    ['match a { b if c => 1 }', 'match a { b if { c } => 1 }'],
    ['match a { b => if c { 1 } else { 2 }, d => 3 }'],
  ],
  modules: [['pub mod m {}'], ['use m::f;']],
  'mutable statics': [['static mut N: u8 = 1;'], ["static N: &'static mut u8 = f();"]],
  'never type': [
    ['fn f() -> ! {}', 'let x: Result<u8, !>;'],
    ['let a = !b;', 'a != b', 'S { a: !b }'],
  ],
  no_std: [['#![no_std]'], ['no_std();']],
  'operator overloading': [['impl ops::Add<u8> for S {}'], ['impl<T: Add> Sum for T {}']],
  panics: [['panic!()'], ['assert!(a)']],
  pinning: [['Pin::new(a)'], ['let pin = 1;']],
  'procedural macros': [['#[proc_macro_derive(A)] fn f() {}'], ['#[derive(A)] struct S;']],
  processes: [['Command::new("ls")'], ['enum Command {}']],
  'raw pointers': [
    ['let p: *mut u8;', '&raw const a', 'v.as_ptr()'],
    ['a * const { 2 }', '&raw'],
  ],
  'smart pointers': [['Box::new(1)'], ['struct Arc; impl Arc {}']],
  statics: [['static N: u8 = 1;'], ["&'static str"]],
  structs: [
    ['struct S;', 'macro_rules! m { ($n:ident) => { struct S; } }'],
    ['macro_rules! m { (struct S;) => {} }'],
  ],
  'target features': [
    ['#[target_feature(enable = "avx")] fn f() {}'],
    ['#[cfg(target_feature = "avx")] fn f() {}'],
  ],
  threads: [['std::thread::spawn(f)', 'use std::thread; thread::scope(f);'], ['let thread = 1;']],
  'trait implementations': [['impl<T> A<T> for S {}'], ["impl<F> S<F> where for<'a> F: Fn(&'a u8) {}"]],
  'trait objects': [
    ['Box<dyn A>', '&dyn (A)'],
    ['fn dyn() {}', 'let dyn = 1;'],
  ],
  traits: [['unsafe trait T {}'], ['impl T for S {}']],
  transmute: [['mem::transmute(a)'], ['fn transmute() {}']],
  'type aliases': [['type A = u8;'], ['impl T for S { type A = u8; }']],
  'uninitialized memory': [['MaybeUninit::uninit()'], ['"MaybeUninit"']],
  unions: [['union U { a: u8 }'], ['a.union(b);', 'let union = 1;']],
  unsafe: [['unsafe {}'], ['// unsafe', '#[unsafe(no_mangle)] fn f() {}']],
  'where clauses': [['fn f<T>() where T: Copy {}'], ['/* where */']],
};

test.each(Object.keys(FEATURES) as Feature[])('%s', (feature) => {
  const [uses, lookalikes] = CASES[feature];
  const isFound = (code: string) => detectFeatures(code).includes(feature);
  expect([...uses, ...lookalikes].filter(isFound)).toEqual(uses);
});

test('each gate is a feature, but a Cargo feature is not', () => {
  const code = '#![feature(b, a)]\n#![cfg_attr(feature = "x", feature(c))]\n#[cfg(feature = "d")] {}';
  expect(detectFeatures(code)).toEqual(['conditional compilation', 'feature(a)', 'feature(b)', 'feature(c)']);
});

test('any jumble of tokens has features, and none once it is a comment', () => {
  const words = Object.values(CASES).flatMap((lists) => lists.flat().flatMap((code) => code.split(/\b/)));
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...words), { maxLength: 60 }), (parts) => {
      const code = parts.join(' ');
      for (const feature of detectFeatures(code)) expect(FEATURES).toHaveProperty([feature]);
      expect(detectFeatures(`// ${code}`)).toEqual([]);
    }),
  );
});

test('deep nesting and long lists do not overflow the stack', () => {
  expect(detectFeatures(`${'{'.repeat(20_000)} loop ${'a, '.repeat(70_000)}`)).toEqual(['loops']);
});

test("an example's features include its hidden lines and its .diff, and nothing of the wrapper", async () => {
  const project = new Project({
    ...mdBook({ A: block('# enum E {}\nOk::<(), u8>(())') }),
    'configs/books/Book/A/1.diff': '+ 1 struct S;\n',
  });
  const { examples } = await project.load();
  expect(examples[0]?.source).toContain('impl core::fmt::Debug');
  expect([...(await featuresOf(examples, NO_CACHE)).values()]).toEqual([['enums', 'structs']]);
});

test('features are cached by chapter, under the code', async () => {
  const entries = new Map<string, unknown>();
  const cache: Cache = {
    ...NO_CACHE,
    get: <T>(key: readonly string[]) => entries.get(key.join()) as T,
    set: (key, value) => void entries.set(key.join(), value),
  };
  const detect = async (code: string) => {
    const { examples } = await new Project(
      mdBook({ A: block('loop {}') + block(code), B: block('1;') }),
    ).load();
    return [...(await featuresOf(examples, cache)).values()];
  };
  expect(await detect('mod m {}')).toEqual([['loops'], ['modules'], []]);
  expect(await detect('enum E {}')).toEqual([['loops'], ['enums'], []]);
  expect(entries.size).toBe(3);
});
