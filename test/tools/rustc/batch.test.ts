import { expect, test } from 'vitest';
import type { Results } from '../../../src/results/schema.js';
import { testWithSanitizer } from '../../helpers/compilers.js';
import { resultsOf } from '../../helpers/packages.js';
import { block, mdBook, Project } from '../../helpers/project.js';

// Each would pass as a module among its neighbours below, if it were let into a batch.
const FAIL_ALONE: Record<string, string> = {
  'super at the root': block('use super::*;\nfn main() {}'),
  'super past the root': block('mod a { use super::{super::*}; }\nfn main() {}'),
  'super in a macro': block(
    'mod a { macro_rules! m { () => { use super::*; } } pub(crate) use m; }\na::m!();\nfn main() {}',
  ),
  'restricted to above the root': block('pub(super) struct A;\nfn main() {}'),
  "a neighbour's macro": block('crate::exported!();'),
  "a neighbour's symbol": block('extern "C" { fn supplied(); }\nunsafe { supplied() }'),
  "a neighbour's impl": block('fn f<T>() where u8: std::ops::Index<T> {}\nf();'),
  "a neighbour's directive": block('unsafe { std::arch::asm!("shared_macro") }'),
  'generic main': block("fn main<'a>() {}"),
  'main with a where clause': block('fn main() where u8: Copy {}'),
  'tracked main': block('#[track_caller]\nfn main() {}'),
  'tracked main, from inside': block('fn main() { #![track_caller] }'),
  'unsafe main': block('unsafe fn main() {}'),
  'foreign main': block('extern "C" fn main() {}'),
  'a crate-wide lint': block('#![deny(non_ascii_idents)]\nlet é = 1;'),
  'a crate attribute': block('#![recursion_limit = "1"]\nprintln!("{}", format!("{}", 1));'),
  'its own std': block('mod std {}\nfn main() {}', 'edition2015'),
  'its module': block('assert_ne!(module_path!(), "rust_out");'),
  'its types': block('struct A;\nassert_ne!(std::any::type_name::<A>(), "rust_out::main::A");'),
  'its types, printed': block(
    'struct W;\nfn main() { assert_ne!(format!("{:?}", std::marker::PhantomData::<W>), "PhantomData<rust_out::W>"); }',
  ),
  'its file': block('assert_ne!(file!(), "example.rs");'),
  'a path as text': block('assert_ne!(stringify!(crate::a), "crate::a");'),
  'an error in plain code': block('let a: u8 = "";'),
  'a late error': block('fn f<const N: u8>() { const { assert!(N > 0) } } f::<0>();'),
  'a late error, not run': block('fn f<const N: u8>() { const { assert!(N > 0) } } f::<0>();', 'no_run'),
  "a neighbour's crate": block('let _ = alloc::vec![1];'),
  "a neighbour's imported macro": block('extern crate core;\nlet _ = vec![1];\nuse alloc::vec;'),
  'a denied lint': block('#![deny(unused)]\nfn never_called() {}\nfn main() {}'),
  'an unused macro_use': block('#![deny(unused)]\n#[macro_use] extern crate alloc;\nfn main() {}'),
  'an unused crate': block('#![deny(unused_extern_crates)]\nextern crate alloc;'),
  'no panic': block('', 'should_panic'),
  'an exit in place of a panic': block('std::process::exit(101);', 'should_panic'),
  'an exit code': block('fn main() -> std::process::ExitCode { 3.into() }'),
  'an error result': block('Err::<(), _>(1)?;\nOk::<(), u8>(())'),
};

const PASS_ALONE: Record<string, string> = {
  'exports a macro': block('#[macro_export] macro_rules! exported { () => {} }\nfn main() {}'),
  'supplies a symbol': block('#[no_mangle] extern "C" fn supplied() {}\nsupplied();'),
  'supplies an impl': block(
    'struct A;\nimpl std::ops::Index<A> for u8 { type Output = (); fn index(&self, _: A) -> &() { &() } }',
  ),
  'defines a directive': block('unsafe { std::arch::asm!(".macro shared_macro\\n.endm") }'),
  'replaces the allocator': block(
    'mod m { #[global_allocator] static A: std::alloc::System = std::alloc::System; }',
  ),
  'uses its root': block('fn f() {}\nmod m { pub fn g() { crate::f(); super::f() } }\nfn main() { m::g() }'),
  'imports from its root': block('mod a { pub fn f() {} }\nuse a::f;\nfn main() { f() }', 'edition2015'),
  'imports a crate': block('extern crate alloc;\nlet _ = alloc::vec![1];').repeat(3),
  'denies a lint': block('#![deny(unused)]\nfn main() {}').repeat(3),
  'has a stray doc comment, which rustdoc drops': block('fn main() {}\n/// of nothing'),
  'uses its crate': block('#![deny(unused_extern_crates)]\nextern crate alloc;\nalloc::vec![1];').repeat(3),
  panics: block('panic!()', 'should_panic'),
  'cannot link, and need not': block('extern "C" { fn nowhere(); }\nunsafe { nowhere() }', 'no_run'),
  'prints and warns': block('extern "C" { fn alarm(); }\n#[deprecated] fn old() {}\nold();\ndbg!(line!());'),
};

// Each needs a process, a folder and an input that are its own.
const ISOLATED = `
static mut RUNS: u8 = 0;
unsafe { RUNS += 1; assert_eq!({ RUNS }, 1); }
assert_eq!(std::fs::read_dir(".").unwrap().count(), 0);
std::fs::write("mine", "").unwrap();
assert_eq!(std::thread::current().name(), Some("main"));
assert!(std::env::args_os().len() == 1 && std::env::args().all(|path| path.ends_with("/rust_out")));
assert!(std::env::vars().all(|(name, _)| !name.contains("BOOKRUNNER")));
assert_eq!(std::io::stdin().lines().count(), 0);
std::process::exit(0);`;
const EDITIONS = ['2015', '2018', '2021', '2024'];
const PLAIN =
  EDITIONS.map((edition) => block(ISOLATED, `edition${edition}`).repeat(3)).join('') +
  block('', 'no_run').repeat(3);

const verdicts = ({ examples }: Results) =>
  Object.fromEntries(
    examples.map(({ id, results: { rustc } }) => [
      id,
      {
        outcome: rustc.outcome,
        stages: rustc.stages.map(({ stage, status, command }) => [stage, status, command]),
      },
    ]),
  );

test('a book of merge hazards has the same outcomes and stages with and without batches', async () => {
  const project = new Project(mdBook({ ...PASS_ALONE, ...FAIL_ALONE, Plain: PLAIN }));
  const aloneRun = await project.run('--no-cache', '--no-batch');
  const alone = project.results();
  const batchedRun = await project.run('--no-cache');
  const batched = project.results();

  const failed = alone.examples.filter(({ results }) => results.rustc.outcome === 'failed');
  expect(failed.map(({ chapters }) => chapters[0])).toEqual(Object.keys(FAIL_ALONE));
  expect(verdicts(batched)).toEqual(verdicts(alone));

  const outputs = ({ examples }: Results) =>
    examples
      .find(({ id }) => id.includes('prints and warns'))
      ?.results.rustc.stages.map(({ output }) => output);
  expect(outputs(alone)?.join()).toMatch(/deprecated[^]*\[example\.rs:\d+:\d+\] line!\(\)/);
  expect(outputs(batched)).toEqual(outputs(alone));

  // The broken examples were shed: the 15 plain ones, and 18 of the others, were still built in batches.
  expect(aloneRun.stdout).toContain(' 0 batched');
  expect(batchedRun.stdout).toContain(' 33 batched');
});

testWithSanitizer()('under a sanitizer, a batch hides no memory error', async () => {
  const freed = block('let p = vec![7u8; 64].as_ptr();\nstd::hint::black_box(unsafe { *p });');
  const project = new Project(mdBook({ Freed: freed, Plain: block('').repeat(3) }));
  const { stdout } = await project.run('--tool', 'asan');
  expect(resultsOf(project, 'asan').Freed.cause).toMatchObject({ key: 'heap-use-after-free', line: 5 });
  expect(stdout).toContain('4 batched, 0 alone');
});
