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
  expect(stdout).toContain('7 batched, 2 alone');
});

const REACHING = `#[macro_export] macro_rules! for_parent { () => { pub(super) struct Shown; } }
#[macro_export] macro_rules! from_parent { () => { use super::*; } }
#[macro_export] macro_rules! root_main { () => { let _: fn() -> std::process::ExitCode = crate::main; } }
#[macro_export] macro_rules! nested { () => { mod inner { use super::*; } } }
#[macro_export] macro_rules! path { () => { module_path!() } }
#[macro_export] macro_rules! source { () => { file!() } }
pub mod lookalike { pub use crate::from_parent as todo; }
pub fn name_of<T>(_: T) -> &'static str { std::any::type_name::<T>() }
#[track_caller] pub fn caller() -> &'static str { std::panic::Location::caller().file() }`;

test("a crate's macros and functions find an example where it is alone", async () => {
  const failing = {
    'For the parent': block('far::for_parent!();'),
    'From the parent': block('far::from_parent!();'),
    'From the parent unrun': block('far::from_parent!();', 'no_run'),
    'Under a standard name': block('use far::lookalike::todo;\ntodo!();'),
    'From the root': block('far::root_main!();'),
    'Another module': block('assert_ne!(far::path!(), "rust_out");'),
    Unknown: block('far::absent!();'),
    Unparsed: block('far::nested!(); let = ;'),
  };
  const project = projectOf({
    ...crate('far', REACHING),
    ...mdBook({
      ...failing,
      Module: block('assert_eq!(far::path!(), "rust_out");'),
      Type: block('struct Own;\nassert_eq!(far::name_of(Own), "rust_out::main::Own");'),
      File: block('assert!(far::source!().ends_with("src/example.rs"));'),
      Caller: block('assert!(far::caller().ends_with("src/example.rs"));'),
      Nested: block('far::nested!();'),
      Unrun: block('far::nested!();', 'no_run').repeat(3),
    }),
  });
  const { stdout } = await project.run('--manifest-path', 'far');
  expect(failedIn(project)).toEqual(Object.keys(failing));
  expect(stdout).toContain('6 batched, 10 alone');
});

test("a crate's start-up code reaches only the examples that name the crate", async () => {
  const isStarted = 'std::env::var("STARTED").is_ok()';
  const project = projectOf({
    ...crate(
      'eager',
      `extern "C" fn start() { std::env::set_var("STARTED", "") }
      #[used] #[link_section = ".init_array"] static START: extern "C" fn() = start;
      pub fn work() {}`,
    ),
    ...mdBook({
      Names: block(`eager::work();\nassert!(${isStarted});`).repeat(3),
      'Counts on it': block(`assert!(${isStarted});`),
      'Does without': block(`assert!(!${isStarted});`).repeat(2),
    }),
  });
  const { stdout } = await project.run('--manifest-path', 'eager');
  expect(failedIn(project)).toEqual(['Counts on it']);
  expect(stdout).toContain('6 batched, 0 alone');
});

test('under `deny`, an example is batched only if it needs its own `#[macro_use]`', async () => {
  const importing = (code: string) =>
    block(`#![deny(unused)]\n#[macro_use] extern crate tricks;\nfn main() { ${code} }`);
  const project = projectOf({
    ...crate('tricks', MACROS),
    ...mdBook({
      Needs: importing('assert_eq!(one!(), 1);').repeat(3),
      'By its path': importing('assert_eq!(tricks::one!(), 1);'),
      'Only in words': importing('assert!(!stringify!(one!()).is_empty());'),
    }),
  });
  const { stdout } = await project.run('--manifest-path', 'tricks');
  expect(failedIn(project)).toEqual(['By its path', 'Only in words']);
  expect(stdout).toContain('3 batched, 2 alone');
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

test('a batched program runs once and to its end, and is the same example when it starts itself', async () => {
  const library = `pub fn first_use() -> bool { std::fs::File::create_new("used").is_ok() }
    pub fn rerun(copied: bool) -> bool {
      let mut program = std::env::current_exe().unwrap();
      if copied { let copy = std::env::temp_dir().join("copy"); std::fs::copy(&program, &copy).unwrap(); program = copy }
      std::process::Command::new(program).env("CHILD", "").status().unwrap().success()
    }`;
  const inChild = (code: string, copied: boolean) =>
    block(`if std::env::var("CHILD").is_ok() { ${code} }\nassert!(once::rerun(${copied}));`);
  const project = projectOf({
    ...crate('once', library),
    'bookrunner.toml': '[books.book]\npath = "."\nmanifest = "once/Cargo.toml"\nworking-dir = "once"',
    ...mdBook({
      'Passes on a second try': block('assert!(!once::first_use());'),
      'Child fails': inChild('panic!()', false),
      'Child passes': inChild('return', false),
      'Copy passes': inChild('return', true),
      Slow: block(`use once as _;
        std::fs::create_dir("slow").unwrap();
        std::thread::sleep(std::time::Duration::from_millis(2100));
        assert!(std::thread::spawn(|| panic!()).join().is_err());
        std::fs::remove_dir("slow").unwrap();`),
    }),
  });
  const { stdout } = await project.run();
  expect(failedIn(project)).toEqual(['Passes on a second try', 'Child fails']);
  expect(stdout).toContain('5 batched, 0 alone');
});

test("a proc macro's relative path starts where it does under Cargo", async () => {
  const examples = '/// ```\n/// assert!(probe::has_manifest!());\n/// ```\n'.repeat(3);
  const macro = `#[proc_macro] pub fn has_manifest(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    std::path::Path::new("Cargo.toml").exists().to_string().parse().unwrap()
  }`;
  const project = projectOf(crate('probe', examples + macro, '[lib]\nproc-macro = true'));
  const { stdout, exitCode } = await project.run('probe/Cargo.toml');
  expect([exitCode, stdout]).toEqual([0, expect.stringContaining('3 batched')]);
  expect((await project.run('probe/Cargo.toml')).stdout).toContain('3 cached');
});
