import { expect, test } from 'vitest';
import { crate, projectOf, resultsOf } from '../../helpers/packages.js';
import { block, mdBook, type Project } from '../../helpers/project.js';

const failedIn = (project: Project) =>
  Object.entries(resultsOf(project)).flatMap(([title, { outcome }]) => (outcome === 'failed' ? [title] : []));

const MACROS = `pub static STARTED: std::sync::atomic::AtomicBool = std::sync::atomic::AtomicBool::new(false);
#[macro_export] macro_rules! at_start { () => {
  extern "C" fn start() { $crate::STARTED.store(true, std::sync::atomic::Ordering::SeqCst) }
  #[used] #[link_section = ".init_array"] static START: extern "C" fn() = start;
} }
#[macro_export] macro_rules! one { () => { 1 } }`;

test("a crate's macros and `extern crate` reach no neighbour in a batch", async () => {
  const isStarted = 'assert!(tricks::STARTED.load(std::sync::atomic::Ordering::SeqCst));';
  const project = projectOf({
    ...crate('tricks', MACROS),
    ...mdBook({
      Starts: block(`tricks::at_start!();\n${isStarted}`),
      Started: block(isStarted),
      Imports: block('#[macro_use] extern crate tricks;\nassert_eq!(one!(), 1);').repeat(3),
      Imported: block('assert_eq!(one!(), 1);'),
      Plain: block('assert_eq!(tricks::one!(), 1);').repeat(3),
    }),
  });
  const { stdout } = await project.run('--manifest-path', 'tricks');
  expect(failedIn(project)).toEqual(['Started', 'Imported']);
  expect(stdout).toContain('6 batched, 3 alone');
});

// Each ends well if the guard is not dropped.
const unwinding = (start: string) =>
  block(`struct Guard;
impl Drop for Guard { fn drop(&mut self) { std::process::exit(1) } }
helps::survive(|| { let _guard = Guard; ${start} });`);

const FAIL_BY_UNWINDING = {
  Panics: unwinding('panic!()'),
  Resumes: unwinding('std::panic::resume_unwind(Box::new(()))'),
  'Has a hook': unwinding('std::panic::set_hook(Box::new(|_| {})); panic!()'),
  'Asks for the strategy': block('assert!(cfg!(panic = "abort"));'),
  'Does not link': block('helps::never_panics!(helps::work());'),
};

const HELPS = `pub fn work() {}
pub fn survive(action: fn()) { let _ = std::panic::catch_unwind(action); }
#[macro_export] macro_rules! never_panics { ($work:expr) => {
  struct Guard;
  impl Drop for Guard { fn drop(&mut self) { extern "C" { fn may_panic(); } unsafe { may_panic() } } }
  let guard = Guard;
  $work;
  std::mem::forget(guard);
} }`;

test.each([
  ['a static `std`', ''],
  ['a shared `std`', '[build]\nrustdocflags = ["-Cprefer-dynamic"]'],
])('with %s, a batch hides nothing that only unwinding does', async (_, cargoConfig) => {
  const project = projectOf({
    ...crate('helps', HELPS),
    'helps/.cargo/config.toml': cargoConfig,
    ...mdBook({
      ...FAIL_BY_UNWINDING,
      Survives: block('assert!(std::thread::spawn(|| panic!()).join().is_err());'),
      Catches: block('assert!(std::panic::catch_unwind(|| panic!()).is_err());').repeat(2),
      'Should panic': block('panic!()', 'should_panic'),
      Plain: block('helps::work();').repeat(3),
    }),
  });
  const { stdout } = await project.run('--manifest-path', 'helps');
  expect(failedIn(project)).toEqual(Object.keys(FAIL_BY_UNWINDING));
  expect(stdout).toContain('6 batched, 6 alone');
});

test("a link error is found that only unwinding leads to, and only in a crate's own code", async () => {
  const guard = `pub struct Guard;
    impl Drop for Guard { fn drop(&mut self) { extern "C" { fn nowhere(); } unsafe { nowhere() } } }
    pub fn take(_: Guard) {}`;
  const project = projectOf({
    ...crate('helps', HELPS, '[dependencies]\nfar = { path = "../far" }'),
    ...crate('far', guard),
    ...mdBook({
      Guarded: block('let guard = far::Guard;\nhelps::work();\nstd::mem::forget(guard);'),
      Plain: block('helps::work();').repeat(3),
    }),
  });
  await project.run('--manifest-path', 'helps');
  expect(failedIn(project)).toEqual(['Guarded']);
});

test('a lone `should_panic` example shares the batch of the others', async () => {
  const project = projectOf({
    ...crate('helps', HELPS),
    ...mdBook({ Plain: block('helps::work();').repeat(3), Panics: block('panic!()', 'should_panic') }),
  });
  const { stdout, exitCode } = await project.run('--manifest-path', 'helps');
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining('4 batched, 0 alone')]);
});

test('examples are still batched when unused code of their crate could not be linked', async () => {
  const project = projectOf({
    ...crate(
      'loose',
      'extern "C" { fn nowhere(); }\npub fn unused() { unsafe { nowhere() } }\npub fn work() {}',
    ),
    ...mdBook({ Plain: block('loose::work();').repeat(3) }),
  });
  const { stdout, exitCode } = await project.run('--manifest-path', 'loose');
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining('3 batched, 0 alone')]);
});

test('an included file has the hazards of the example itself, and an edit to it is seen', async () => {
  const inPackage = (file: string) => `concat!(env!("CARGO_MANIFEST_DIR"), "/${file}")`;
  const project = projectOf({
    ...crate('shelf', ''),
    'shelf/count.rs': '12',
    'shelf/place.rs': 'module_path!()',
    'shelf/nested.rs': 'include!("place.rs")',
    'shelf/outside.rs': 'use super::*;',
    'src/beside.txt': 'here',
    ...mdBook({
      Code: block(`assert_eq!(include!(${inPackage('count.rs')}), 12);`).repeat(2),
      Text: block(`assert_eq!(include_str!(${inPackage('place.rs')}).len(), 14);`),
      Place: block(`assert_ne!(include!(${inPackage('place.rs')}), "rust_out");`),
      Nested: block(`assert_ne!(include!(${inPackage('nested.rs')}), "rust_out");`),
      Outside: block(`include!(${inPackage('outside.rs')});\nfn main() {}`),
      Beside: block('assert_eq!(include_str!("beside.txt"), "here");'),
      "The batch's own file": block('include_str!("bookrunner_batch_root.rs");'),
      Unset: block('include!(env!("constructor"));'),
    }),
  });
  const failing = ['Place', 'Nested', 'Outside', "The batch's own file", 'Unset'];
  expect((await project.run('--manifest-path', 'shelf')).stdout).toContain('3 batched, 6 alone');
  expect(failedIn(project)).toEqual(failing);
  await project.write({ 'shelf/count.rs': '13' }).run('--manifest-path', 'shelf');
  expect(failedIn(project)).toEqual(['Code', ...failing]);
});

test('a backtrace has the lines of `std`, which other programs are linked without', async () => {
  const project = projectOf({
    ...crate('traces', 'pub fn here() -> String { std::backtrace::Backtrace::force_capture().to_string() }'),
    ...mdBook({
      "A crate's": block('assert!(traces::here().contains("/rt.rs:"));').repeat(3),
      'Linked statically': block(
        '#[used] static A: u8 = 0;\nassert!(std::backtrace::Backtrace::force_capture().to_string().contains("/rt.rs:"));',
      ),
    }),
  });
  await project.run();
  expect(failedIn(project)).toEqual(["A crate's"]);
  await project.run('--manifest-path', 'traces');
  expect(failedIn(project)).toEqual([]);
});
