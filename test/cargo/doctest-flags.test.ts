// What an example gets from its package. Where Cargo can run the same examples, it is the judge.
import { readdirSync, writeFileSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { testWithNightly } from '../helpers/compilers.js';
import { crate, projectOf, resultsById, resultsOf } from '../helpers/packages.js';
import { block, mdBook } from '../helpers/project.js';

const EXAMPLES = {
  'a default feature': block('#[cfg(feature = "loud")]\npanic!();'),
  'an optional feature': block('widget::extra();'),
  'a denied lint': block('let unused = 1;'),
  'the edition': block('async fn f() {}\nlet _ = f;', 'compile_fail'),
  'the injected crate': block('use widget::seven;\nseven();', 'edition2015'),
  'the build script': block(
    'assert!(cfg!(geared));\nassert_eq!(env!("COLOUR"), "red");\nassert_eq!(include!(concat!(env!("OUT_DIR"), "/n")), 3);',
  ),
  'the manifest': block(
    'assert_eq!(env!("CARGO_PKG_DESCRIPTION"), "a widget");\nassert_eq!(std::env::var("FROM_CONFIG").unwrap(), "yes");',
  ),
  'a shared library': block('assert_eq!(widget::shared(), 5);'),
  "a macro's file": block('assert_eq!(widget::asset!("motd.txt"), "hello");'),
  'a file of the package': block('assert_eq!(std::fs::read_to_string("number.txt").unwrap(), "7");'),
};

const BUILD_SCRIPT = `fn main() {
  let out = std::env::var("OUT_DIR").unwrap();
  std::fs::write(format!("{out}/n"), "3").unwrap();
  std::fs::write(format!("{out}/five.c"), "int five(void) { return 5; }").unwrap();
  std::process::Command::new("cc").args(["-shared", "-olibfive.so", "five.c"]).current_dir(&out).status().unwrap();
  println!("cargo:rustc-link-search=native={out}\\ncargo:rustc-link-lib=five\\ncargo:rerun-if-changed=build.rs");
  println!("cargo:rustc-cfg=geared\\ncargo:rustc-check-cfg=cfg(geared)\\ncargo:rustc-env=COLOUR=red");
}`;

const LIBRARY = `#![doc = include_str!("../README.md")]
#![doc(test(attr(deny(warnings))))]
pub fn seven() -> u8 { 7 }
#[cfg(feature = "extra")] pub fn extra() {}
extern "C" { fn five() -> i32; }
pub fn shared() -> i32 { unsafe { five() } }
#[macro_export] macro_rules! asset { ($name:literal) => { include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $name)) } }`;

describe('a README that its package includes', () => {
  const config = '[books.readme]\npath = "widget/README.md"\nmanifest = "widget/Cargo.toml"\n';
  const project = projectOf({
    ...crate(
      'widget',
      LIBRARY,
      'description = "a widget"\n[features]\ndefault = ["loud"]\nloud = []\nextra = []',
    ),
    'widget/README.md': Object.values(EXAMPLES).join('\n'),
    'widget/build.rs': BUILD_SCRIPT,
    'widget/.cargo/config.toml': '[env]\nFROM_CONFIG = "yes"',
    'widget/motd.txt': 'hello',
    'widget/number.txt': '7',
    'bookrunner.toml': `${config}working-dir = "widget"`,
  });
  const names = Object.keys(EXAMPLES);
  const results = () =>
    Object.fromEntries(Object.values(resultsById(project)).map((result, index) => [names[index], result]));
  const failed = () => names.filter((name) => results()[name].outcome === 'failed');
  const FAILED = names.slice(0, 4);

  test("gets Cargo's verdicts, and nothing is written into the package", async () => {
    const before = readdirSync(project.path('widget'), { recursive: true });
    const { all } = await project.run();
    expect(failed(), all).toEqual(FAILED);
    expect(results()['an optional feature'].cause?.hint).toContain('the feature `extra`');
    expect(readdirSync(project.path('widget'), { recursive: true })).toEqual(before);

    const cargo = await execa('cargo', ['test', '--doc', '--offline', '--target-dir=../target'], {
      cwd: project.path('widget'),
      reject: false,
    });
    const verdicts = [...cargo.stdout.matchAll(/\(line (\d+)\).* \.\.\. (ok|FAILED)/g)].sort(
      (a, b) => +a[1] - +b[1],
    );
    expect(verdicts).toHaveLength(names.length);
    expect(names.filter((_, index) => verdicts[index][2] === 'FAILED')).toEqual(FAILED);
  });

  test('has commands that work as they are shown', async () => {
    for (const name of ['a shared library', 'a file of the package']) {
      const command = results()[name].stages.at(-1)?.command ?? 'false';
      await execa('sh', ['-c', command], { cwd: project.folder });
    }
  });

  test('has the features that the flags choose', async () => {
    await project.run(
      '--no-default-features',
      '--features',
      'extra',
      '--filter',
      'README.md:2',
      '--filter',
      'README.md:7',
    );
    expect(Object.values(resultsById(project))).toMatchObject([{ outcome: 'passed' }, { outcome: 'passed' }]);
    const { exitCode, stderr } = await project.run('--features', 'extar');
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('extar')]);
  });

  const lineCount = project.read('widget/README.md').trim().split('\n').length;
  const lastTwo = () => [4, 0].flatMap((above) => ['--filter', `README.md:${lineCount - above}`]);
  const outcomes = () => Object.values(resultsById(project)).map(({ outcome }) => outcome);

  test('runs again when a file in its working folder changes', async () => {
    // Cargo builds again each time, but the same.
    const touch = () => project.write({ 'widget/src/lib.rs': LIBRARY });
    await touch().run(...lastTwo());
    expect((await touch().run(...lastTwo())).stdout).toContain('2 cached');
    await project.write({ 'widget/number.txt': '8' }).run(...lastTwo());
    expect(outcomes()).toEqual(['passed', 'failed']);
  });

  test("without a working folder gets a hint, and runs again when a macro's file changes", async () => {
    await project.write({ 'bookrunner.toml': config }).run(...lastTwo());
    expect(Object.values(resultsById(project))).toMatchObject([
      { outcome: 'passed' },
      { cause: { hint: expect.stringContaining('`working-dir`') } },
    ]);
    expect((await project.write({ 'widget/motd.txt': 'bye' }).run(...lastTwo())).stdout).toContain(
      '1 cached',
    );
    expect(outcomes()).toEqual(['failed', 'failed']);
  });
});

test('a package with only a binary offers its dependencies, and its stale lock file stays', async () => {
  const lock = 'version = 3\n[[package]]\nname = "app"\nversion = "0.1.0"\n';
  const project = projectOf({
    ...mdBook({ Uses: block('assert_eq!(helper::ONE, 1);\nassert_eq!(env!("CARGO_PKG_NAME"), "app");') }),
    ...crate('helper', 'pub const ONE: u8 = 1;'),
    'app/Cargo.toml':
      '[package]\nname = "app"\nversion = "0.1.0"\n[dependencies]\nhelper = { path = "../helper" }',
    'app/Cargo.lock': lock,
    'app/src/main.rs': 'fn main() {}',
  });
  const { all } = await project.run('--manifest-path', 'app');
  expect(resultsOf(project).Uses.outcome, all).toBe('passed');
  expect(project.read('app/Cargo.lock')).toBe(lock);
  expect((await project.run('app/Cargo.toml')).all).toContain('the package has no library');
});

test('features without a package are refused', async () => {
  const { exitCode, stderr } = await projectOf(mdBook({ One: block('') })).run('--all-features');
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('`--all-features` needs a package')]);
});

testWithNightly()(
  'rust-toolchain.toml holds for every tool, with the `.rmeta` files of a nightly',
  async () => {
    const project = projectOf({
      ...mdBook({ Uses: block('#![feature(never_type)]\nwidget::f();', 'no_run') }),
      ...crate('widget', 'pub fn f() {}'),
      'bookrunner.toml': `[tools.mine]\nversion = ["rustc", "-V"]
      codegen = ["rustc", "--edition={edition}", "--emit=metadata", "{crates}", "{source}"]`,
    });
    writeFileSync(project.path('rust-toolchain.toml'), '[toolchain]\nchannel = "nightly"');
    project.env.CARGO_UNSTABLE_NO_EMBED_METADATA = 'true';
    const { all } = await project.run('--manifest-path', 'widget', '--tool', 'rustc', '--tool', 'mine');
    for (const { name, version } of project.results().tools) {
      expect([version, resultsOf(project, name).Uses.outcome], all).toEqual([
        expect.stringContaining('nightly'),
        'passed',
      ]);
    }
  },
);
