// The verdict on a doc comment is Cargo's, under the same flags and variables.
import { existsSync } from 'node:fs';
import { execaSync } from 'execa';
import { describe, expect, test } from 'vitest';
import { crate, projectOf } from '../helpers/packages.js';
import { testRequiring } from '../helpers/requires.js';
import { cargo, documented, outcomesIn, outcomesOfCargo, problemsIn, REPORTS } from './helpers.js';

const HOST = execaSync('rustc', ['--print', 'host-tuple']).stdout;
const MANIFEST = '[package]\nname = "demo"\nversion = "0.1.0"\nedition = "2021"';

const BUILD_SCRIPT = `#![allow(unexpected_cfgs)]
fn main() {
  println!("cargo:rustc-env=SHARED=both\\ncargo:rustc-env=odd-name=1\\ncargo:rerun-if-changed=build.rs");
  println!("cargo:rustc-env=FLAGGED={}", cfg!(flagged));
  println!("cargo:rustc-env=SAW_LINK={}", std::path::Path::new("src").is_symlink());
}`;

describe('a package with a build script and no lock file', () => {
  const project = projectOf({
    'Cargo.toml': MANIFEST,
    'build.rs': BUILD_SCRIPT,
    '.cargo/config.toml': '[build]\nrustflags = ["--cfg", "flagged"]',
    'src/lib.rs': [
      documented('exits', 'std::process::exit(3);', 'should_panic'),
      documented('other_code', 'missing();', 'compile_fail,E0308'),
      documented('bad_assembly', 'unsafe { core::arch::asm!("no such instruction") }', 'no_run'),
      documented('hidden', 'let _ = std::env::var("OF_THE_USER");'),
      documented('stray_brace', 'let _ = 1; }\nfn dropped() { missing();'),
      documented('own_file', 'assert_eq!(file!(), "src/lib.rs");'),
      documented('in_ci', 'assert!(std::env::var_os("CI").is_none());'),
      documented('quiet', '', 'should_panic'),
      documented(
        'scripted',
        `assert_eq!([env!("SHARED"), env!("odd-name"), env!("FLAGGED")], ["both", "1", "true"]);
        assert_eq!(env!("SAW_LINK"), "false");
        assert_eq!(std::path::Path::new(demo::FOLDER), std::env::current_dir().unwrap());`,
      ),
      'pub const FOLDER: &str = env!("CARGO_MANIFEST_DIR");\npub const USERS: &str = env!("OF_THE_USER");',
    ].join(''),
  });
  Object.assign(project.env, { CI: 'true', SHARED: 'both', OF_THE_USER: 'secret' });
  const WARNINGS = [
    'warning hidden-variable 13',
    ...[1, 17, 5, 9].map((line) => `warning stricter-than-cargo ${line}`),
  ];

  test("has Cargo's verdicts under both commands, and a warning where a book would be stricter", async () => {
    await project.run('Cargo.toml');
    expect(existsSync(project.path('Cargo.lock'))).toBe(false);
    const expected = await outcomesOfCargo(project);
    expect(
      Object.keys(expected)
        .filter((name) => expected[name] === 'failed')
        .sort(),
    ).toEqual(['in_ci', 'quiet']);
    await cargo(project, ['bookrunner']);
    for (const out of ['reports', REPORTS]) {
      expect(outcomesIn(project, out)).toEqual(expected);
      expect(problemsIn(project, out).sort()).toEqual(WARNINGS);
    }
  });

  test('fails for such a warning once `[problems]` raises it', async () => {
    project.write({ 'bookrunner.toml': '[problems]\nstricter-than-cargo = "error"' });
    const { exitCode } = await cargo(project, ['bookrunner', 'exits']);
    expect([exitCode, problemsIn(project)]).toEqual([
      1,
      expect.arrayContaining(['error stricter-than-cargo 1']),
    ]);
  });

  test("has commands that give a build script's oddly named variable too", () => {
    const { results } = project.results('reports').examples.find(({ id }) => id.includes('scripted')) ?? {};
    execaSync('sh', ['-c', results?.rustc.stages.at(-1)?.command ?? 'false'], { cwd: project.folder });
  });
});

test('a profile, `RUSTDOCFLAGS`, a target and its runner act as under Cargo', async () => {
  const project = projectOf({
    'Cargo.toml': MANIFEST,
    '.cargo/config.toml': `[target.${HOST}]\nrunner = ["env", "-u", "HOME", "BY_RUNNER=1"]`,
    'src/lib.rs': [
      documented('profile', 'assert!(demo::IS_DEBUG);'),
      documented('overflow', 'let _ = std::hint::black_box(255u8) + 1;', 'should_panic'),
      documented('runner', 'std::env::var("BY_RUNNER").unwrap();'),
      'pub const IS_DEBUG: bool = cfg!(debug_assertions);',
    ].join(''),
  });
  project.env.RUSTDOCFLAGS = '-C opt-level=1';
  const flags = ['--release', '--target', HOST];
  const expected = { profile: 'failed', overflow: 'failed', runner: 'passed' };
  expect(await outcomesOfCargo(project, ...flags)).toEqual(expected);
  await cargo(project, ['bookrunner', ...flags]);
  expect(outcomesIn(project)).toEqual(expected);
});

test("rustdoc's warnings reach the user, also from the cache, and fail the run when they fail Cargo's", async () => {
  const project = projectOf({
    'Cargo.toml': MANIFEST,
    'src/lib.rs': documented('fine', '') + documented('misspelt', '', 'should-panic'),
  });
  expect((await project.run('list', 'Cargo.toml')).exitCode).toBe(0);
  const { exitCode, stderr } = await project.run('list', 'Cargo.toml', '--deny-warnings');
  expect([exitCode, stderr]).toEqual([
    1,
    expect.stringMatching(/lib.rs:5: .*`should-panic` \[rustdoc-warning]/),
  ]);

  project.env.RUSTDOCFLAGS = '-Dwarnings';
  expect((await cargo(project, ['test', '--doc'])).failed).toBe(true);
  expect((await cargo(project, ['bookrunner'])).exitCode).toBe(1);
  expect([problemsIn(project), outcomesIn(project)]).toEqual([['error rustdoc-error 5'], { fine: 'passed' }]);
});

testRequiring("Debian's rustc and cargo", ['/usr/bin/rustc', '/usr/bin/cargo'].every(existsSync))(
  'a toolchain that is too old for doc comments is told the version needed',
  async () => {
    const project = projectOf(crate('old', documented('one', '')));
    project.env.RUSTC = '/usr/bin/rustc';
    const { exitCode, stderr } = await cargo(project, ['bookrunner'], 'old');
    expect([exitCode, stderr]).toEqual([
      2,
      expect.stringMatching(/need Rust 1\.89 or later.* this is rustc 1\./),
    ]);
  },
);
