import { existsSync, readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { testWithSanitizer } from '../helpers/compilers.js';
import { crate, projectOf, resultsOf } from '../helpers/packages.js';
import { block, type Files, mdBook, ROOT } from '../helpers/project.js';
import { testRequiring } from '../helpers/requires.js';

// Today's Cargo passes options that the old compiler does not know.
const testWithOldCargo = testRequiring(
  "Debian's rustc and cargo",
  ['/usr/bin/rustc', '/usr/bin/cargo'].every(existsSync),
);

describe('a book with a workspace member for its manifest', () => {
  const project = projectOf({
    ...mdBook({
      Package: block('assert_eq!(my_shapes::sides(), 4);\nassert_eq!(my_shapes::BUILT, "by a script");'),
      Others: block('assert_eq!(renamed::SIDES + macros::one!() + dev_only::TWO, 7);'),
      Hidden: block('use left_off::X;'),
      Old: block('use renamed::SIDES;', 'rust,edition2015'),
      Plain: ['1', '2', '3'].map((n) => block(`let _ = ${n};`)).join('\n'),
    }),
    'bookrunner.toml': '[books.book]\npath = "."\nmanifest = "all/my-shapes/Cargo.toml"',
    'all/Cargo.toml': `[workspace]\nmembers = ["my-shapes"]\nresolver = "2"
      [workspace.dependencies]\nmacros = { path = "macros" }
      [patch.crates-io]\nbase = { path = "base" }`,
    ...crate(
      'all/my-shapes',
      'pub fn sides() -> u8 { renamed::SIDES }\npub const BUILT: &str = env!("BUILT");',
      `[dependencies]
       renamed = { package = "base", version = "0.1", optional = true }
       left-off = { path = "../left-off", optional = true }
       macros.workspace = true
       [build-dependencies]\nrenamed = { package = "base", version = "0.1", features = ["odd"] }
       [dev-dependencies]\ndev-only = { path = "../dev-only" }
       [features]\ndefault = ["dep:renamed"]`,
    ),
    'all/my-shapes/build.rs': 'fn main() { println!("cargo:rustc-env=BUILT=by a script") }',
    ...crate('all/base', 'pub const SIDES: u8 = 4 + cfg!(feature = "odd") as u8;', '[features]\nodd = []'),
    ...crate('all/left-off', 'pub struct X;'),
    ...crate('all/dev-only', 'pub const TWO: u8 = 2;'),
    ...crate(
      'all/macros',
      'use proc_macro::TokenStream as T;\n#[proc_macro]\npub fn one(_: T) -> T { println!("{{"); "1".parse().unwrap() }',
      '[lib]\nproc-macro = true',
    ),
  });

  test('can use it, and its renamed, patched, proc-macro and dev dependencies', async () => {
    const before = readdirSync(project.path('all'), { recursive: true });
    const { stdout, stderr, all } = await project.run();
    const { Package, Others, Hidden, Old } = resultsOf(project);
    expect([Package.outcome, Others.outcome], all).toEqual(['passed', 'passed']);
    expect(Hidden.cause?.hint).toContain('the package has no dependency `left_off`');
    expect(Hidden.cause?.hint).not.toContain('--manifest-path');
    expect(Old.cause?.hint).toContain('`extern crate renamed;`');
    expect(stdout).toContain('0 cached, 3 batched, 4 alone');
    expect(stderr).toContain('building all/my-shapes/Cargo.toml');
    expect(readdirSync(project.path('all'), { recursive: true })).toEqual(before);
  });

  test('is cached until a crate changes, and then runs again', async () => {
    const { stdout, stderr } = await project.run();
    expect(stdout).toContain('7 cached');
    expect(stderr).not.toContain('building');
    project.write({ 'all/dev-only/src/lib.rs': 'pub const TWO: u8 = 3;' });
    expect((await project.run()).stdout).toContain('0 cached, 3 batched, 4 alone');
    expect(resultsOf(project).Others).toMatchObject({ outcome: 'failed', cause: { kind: 'assertion' } });
  });
});

test("a registry's crate has the version that the package locks", async () => {
  const vendored = (version: string): Files => ({
    [`app/vendor/v${version}/Cargo.toml`]: `[package]\nname = "dice"\nversion = "${version}"\n[lib]\nname = "rolls"`,
    [`app/vendor/v${version}/src/lib.rs`]: `pub const VERSION: &str = "${version}";`,
    [`app/vendor/v${version}/.cargo-checksum.json`]: '{ "files": {} }',
  });
  const lock = (version: string): Files => ({
    'app/Cargo.lock': `version = 3\n[[package]]\nname = "app"\nversion = "0.1.0"\ndependencies = ["dice"]
      [[package]]\nname = "dice"\nversion = "${version}"\nsource = "registry+https://github.com/rust-lang/crates.io-index"`,
  });
  const project = projectOf({
    ...mdBook({ Uses: block('print!("{}", rolls::VERSION);') }),
    ...crate('app', '', '[dependencies]\ndice = "1"'),
    'app/.cargo/config.toml':
      '[source.crates-io]\nreplace-with = "local"\n[source.local]\ndirectory = "vendor"',
    ...Object.assign({}, ...['1.0.0', '1.1.0', '1.2.0'].map(vendored)),
  });
  for (const version of ['1.0.0', '1.1.0']) {
    await project.write(lock(version)).run('--manifest-path', 'app');
    expect(resultsOf(project).Uses.stages.at(-1)?.output).toBe(version);
    expect(project.read('app/Cargo.lock')).toBe(lock(version)['app/Cargo.lock']);
  }
});

test("a crate has the overflow checks of its profile, which a tool's optimisation leaves on", async () => {
  const project = projectOf({
    ...mdBook({ Uses: block('sums::add(200, 100);') }),
    ...crate('sums', 'pub fn add(a: u8, b: u8) -> u8 { a + b }'),
    'sums/.cargo/config.toml': '[profile.dev]\noverflow-checks = false',
    'bookrunner.toml': '[tools.fast]\nextends = "rustc"\nflags = ["-O"]',
  });
  await project.run('--manifest-path', 'sums', '--tool', 'rustc', '--tool', 'fast');
  expect(resultsOf(project).Uses.outcome).toBe('passed');
  expect(resultsOf(project, 'fast').Uses.cause?.kind).toBe('overflow');
});

test('a crate that does not build fails every example, compile_fail too', async () => {
  const chapters = { Uses: block('broken::f();', 'rust,compile_fail'), Plain: block('') };
  const project = projectOf({ ...mdBook(chapters), ...crate('broken', 'pub fn f() -> u8 { "one" }') });
  const { exitCode } = await project.run('--manifest-path', 'broken/Cargo.toml', '--no-cache');
  expect(exitCode).toBe(1);
  expect(resultsOf(project)).toMatchObject({
    Uses: {
      outcome: 'failed',
      cause: { message: 'its crates do not build: error[E0308]: mismatched types' },
    },
    Plain: { outcome: 'failed' },
  });
  expect(readdirSync(project.env.XDG_CACHE_HOME)).toEqual([]);
});

test.each([
  ['none/Cargo.toml', 'the manifest `none/Cargo.toml` does not exist'],
  ['bad/Cargo.toml', 'cannot use `bad/Cargo.toml`'],
])('the manifest %s is exit code 2', async (manifest, message) => {
  const project = projectOf({ ...mdBook({ One: block('') }), 'bad/Cargo.toml': '[package' });
  const { exitCode, stderr } = await project.run('--manifest-path', manifest);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});

const READS_FREED = 'pub fn read() -> u8 { let p = vec![7u8; 64].as_ptr(); unsafe { *p.add(32) } }';
const usingRisky = (config: string) =>
  projectOf({
    ...mdBook({ Uses: block('risky::read();') }),
    ...crate('risky', READS_FREED),
    'bookrunner.toml': config,
  });

test('a tool of commands gets crates through its placeholder, and Kani says that it gets none', async () => {
  const project = usingRisky(`
    [tools.mine]
    verify = ["rustc", "--edition={edition}", "--emit=metadata", "{crates}", "{source}"]
    [tools.kani]
    program = "${fileURLToPath(new URL('../tools/kani/stand-in.js', import.meta.url))}"`);
  project.env.KANI_HOME = project.env.XDG_CACHE_HOME;
  await project.run('--manifest-path', 'risky', '--tool', 'mine', '--tool', 'kani');
  expect(resultsOf(project, 'mine').Uses.outcome).toBe('passed');
  expect(resultsOf(project, 'kani').Uses).toMatchObject({
    outcome: 'failed',
    cause: { kind: 'unsupported' },
  });
});

testWithSanitizer()('asan sees into the crates', async () => {
  const project = usingRisky('');
  await project.run('--manifest-path', 'risky/Cargo.toml', '--tool', 'asan');
  expect(resultsOf(project, 'asan').Uses.cause?.key).toBe('heap-use-after-free');
});

testWithOldCargo('the old compiler builds the crates itself, and batches their examples', async () => {
  const uses = block('let _ = risky::read() as u32 + 1;').repeat(3);
  const project = usingRisky('').write(mdBook({ Uses: uses }));
  const { stdout } = await project.run(
    '.',
    '--manifest-path',
    'risky',
    '--config',
    `${ROOT}bookrunner.toml`,
    '--tool',
    'rustc-1.63',
  );
  expect(resultsOf(project, 'rustc-1.63').Uses.outcome).toBe('passed');
  expect(stdout).toContain('3 batched');
});
