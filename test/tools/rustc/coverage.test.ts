import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { execa } from 'execa';
import { beforeAll, describe, expect, test } from 'vitest';
import { coveredLinesOf } from '../../../src/results/rankings/coverage.js';
import { mergeResults } from '../../../src/results/merge.js';
import type { Results } from '../../../src/results/schema.js';
import { findCompiler } from '../../../src/tools/common/compiler.js';
import { findLlvmTools } from '../../../src/tools/rustc/coverage/llvm-tools.js';
import { block, mdBook, Project } from '../../helpers/project.js';
import { testRequiring } from '../../helpers/requires.js';

const compiler = await findCompiler({ name: 'rustc', program: 'rustc', flags: [], env: {} });
const llvm = await findLlvmTools(compiler).catch(() => undefined);
const testWithLlvm = testRequiring("llvm-profdata and llvm-cov of rustc's LLVM version", llvm !== undefined);

const CHAPTERS = {
  Branches: block(`fn uncalled() -> bool { false }
fn main() {
    let größe = std::hint::black_box(3);
    if größe > 1 || uncalled() {
        println!("größer");
    } else {
        println!("kleiner");
    }
}`),
  Items: block(`mod shapes {
    pub struct Square;
    impl Square { pub fn area(&self) -> u8 { 4 } }
    impl Clone for Square { fn clone(&self) -> Self { Square } }
}
fn pick<T>(first: bool, a: T, b: T) -> T { if first { a } else { b } }
let never = |x: u8| x + 1;
{ fn twin() {} twin() }
{ fn twin() {} twin() }
pick(true, shapes::Square.area(), 0);
pick(false, "a", "b");`),
  Plain: block('let x = 1;'),
  Shifted: block('fn main() { crate::f(false) } fn f(b: bool) -> () { if b { f(b) } }'),
  Panics: block('if true { panic!() } else { drop(1) }', 'rust,should_panic'),
  Aborts: block('if true { std::process::abort() } else { drop(1) }'),
  Exits: block(
    'std::env::set_current_dir("/").unwrap();\nif true { std::process::exit(0) } else { drop(1) }',
  ),
  Tests: block('#[test]\nfn case() { if false { drop(1) } }', 'rust,test_harness'),
  Includes: block('if include_str!("includes.md").is_empty() { drop(1) }'),
  Bare: block(`#![no_std]
#![no_main]
extern crate std;
#[unsafe(naked)]
extern "C" fn naked() { core::arch::naked_asm!("ret") }
#[no_mangle]
extern "C" fn main(count: i32) -> i32 { naked(); if count > 9 { 1 } else { 0 } }`),
  Watchful: block('assert!(std::env::vars().all(|(name, _)| !name.contains("LLVM")));'),
  Clashes: block(`#[no_mangle] static __llvm_profile_runtime: i32 = 0;
#[no_mangle] extern "C" fn __llvm_profile_write_file() {}`),
  Unrun: block('loop {}', 'rust,no_run'),
  Harnesses: block(`fn size(x: u8) -> u8 { if x < 5 { 1 } else if x < 100 { 2 } else { 3 } }
#[kani::requires(x < 9)]
fn next(x: u8) -> u8 { if x > 50 { 4 } else { 5 } }
#[kani::proof]
fn small() {
    let x: u8 = kani::any();
    kani::assume(x < 10);
    if x < 20 { size(x) } else { 6 };
}
#[kani::proof_for_contract(next)]
fn contract() { next(kani::any()); }`),
};

describe('a book under --coverage', () => {
  const project = new Project(mdBook(CHAPTERS));
  const run = (...args: string[]) => project.run('-Z', 'function-contracts', ...args);
  let results: Results;
  let stdout: string;
  const exampleOf = (title: string) => results.examples.find(({ chapters }) => chapters[0] === title)!;
  const coverageOf = (title: string) => exampleOf(title).results.rustc.coverage!;
  const unreachedIn = (title: string) =>
    coveredLinesOf(exampleOf(title).source!, coverageOf(title)).flatMap(({ text, unreached }) =>
      unreached.map((span) => text.slice(...span)),
    );

  beforeAll(async () => {
    if (!llvm) return;
    ({ stdout } = await run('--coverage'));
    results = project.results();
  }, 240_000);

  testWithLlvm("our regions equal llvm-cov's own", async () => {
    const { id, source } = exampleOf('Branches');
    const own = new Project({ 'main.rs': source! });
    const $ = execa({ cwd: own.folder, env: { LLVM_PROFILE_FILE: 'main.profraw' } });
    await $`rustc main.rs --edition 2021 -C instrument-coverage`;
    await $`./main`;
    await $`${llvm!.profdata} merge main.profraw -o main.profdata`;
    const [theirs] = JSON.parse(
      (await $`${llvm!.cov} export main --instr-profile main.profdata`).stdout,
    ).data;
    const expected: number[][] = theirs.functions.flatMap(({ regions }: { regions: number[][] }) =>
      regions.map((region) => region.slice(0, 5)),
    );

    const { recordings, totals } = coverageOf('Branches');
    const regions = recordings[0].functions.flatMap(({ regions }) => regions);
    expect(regions.map(({ start, end, count }) => [...start, ...end, count]).sort()).toEqual(expected.sort());
    expect(totals.regions).toEqual({
      covered: theirs.totals.regions.covered,
      total: theirs.totals.regions.count,
    });
    expect(unreachedIn('Branches').join(' ')).toMatch(/^fn uncalled.*false.* uncalled.*println!/);

    const profile = JSON.parse(project.read('reports/coverage/rustc_kanicov.json')).data[`books/${id}.rs`];
    const stored = profile.flatMap(([, tallies]: [string, []]) => tallies);
    expect(
      stored
        .map(({ region, times_covered }: never) => [region['start'], region['end'], times_covered].flat())
        .sort(),
    ).toEqual(expected);
  });

  testWithLlvm('methods, modules, closures and generics count once each, and the wrapper does not', () => {
    const { recordings, totals } = coverageOf('Items');
    expect(recordings[0].functions.map(({ name }) => name).sort()).toEqual([
      'main',
      'main::pick',
      'main::shapes::<Square as Clone>::clone',
      'main::shapes::Square::area',
      'main::twin',
      'main::twin#1',
      'main::{closure#0}',
    ]);
    expect(totals.functions).toEqual({ covered: 5, total: 7 });
    expect(unreachedIn('Items')).toEqual(['fn clone(&self) -> Self', 'Square', '}', 'x']);
    expect(coverageOf('Plain').totals.lines).toEqual({ covered: 1, total: 1 });
    expect(coverageOf('Plain').recordings[0].functions[0].regions.map(({ start }) => start[0])).not.toContain(
      3,
    );
  });

  testWithLlvm('it is recorded however the program starts and ends', () => {
    for (const title of ['Panics', 'Aborts', 'Exits', 'Tests', 'Includes']) {
      expect(unreachedIn(title)[0], title).toMatch(/^drop/);
    }
    expect(unreachedIn('Bare')).toEqual(['1']);
    expect(unreachedIn('Shifted')).toEqual(['f', 'b']);
    expect(coverageOf('Panics').note).toContain('may count code after');
    expect(coverageOf('Exits').note).toBeUndefined();
    expect(coverageOf('Unrun')).toBeUndefined();
  });

  testWithLlvm('a harness covers the union of its executions, and not what it assumes away', () => {
    expect(coverageOf('Harnesses').recordings.map(({ harness }) => harness)).toEqual(['contract', 'small']);
    expect(unreachedIn('Harnesses')).toEqual(['3', '4', '6']);
  });

  testWithLlvm('an example that instrumentation disturbs says so, and keeps its outcome', () => {
    expect(exampleOf('Watchful').results.rustc).toMatchObject({
      outcome: 'passed',
      coverage: {
        recordings: [],
        note: expect.stringMatching(/^it ended differently when instrumented: panicked/),
      },
    });
    expect(exampleOf('Clashes').results.rustc).toMatchObject({
      outcome: 'passed',
      coverage: { recordings: [] },
    });
    for (const report of [stdout, project.read('reports/bookrunner.txt')]) {
      expect(report).toMatch(/Coverage of 11 examples: functions \d+\/\d+ \([\d.]+%\), lines .*, regions /);
      expect(report).toContain('not recorded: Book/Watchful/1: it ended differently');
    }
  });

  testWithLlvm('cov reads the files of the run, and agrees with its results', async () => {
    await project.run('cov', 'merge', 'reports/coverage');
    expect(project.read('default_kanicov.json')).toBe(project.read('reports/coverage/rustc_kanicov.json'));
    const view = ['reports/coverage/rustc_kanimap.json', '--profile', 'default_kanicov.json'];
    const { files } = JSON.parse((await project.run('cov', 'summary', ...view, '--format', 'json')).stdout);
    const recorded = results.examples.filter(({ results }) => results.rustc.coverage?.recordings.length);
    expect(files).toMatchObject(
      recorded.map(({ id, results }) => ({
        file: project.path(`reports/books/${id}.rs`),
        ...results.rustc.coverage!.totals,
      })),
    );
  });

  testWithLlvm(
    'merged shards give the same files, and a run without it the same outcomes and none',
    async () => {
      const files = () =>
        readdirSync(project.path('reports/coverage')).map((name) => project.read(`reports/coverage/${name}`));
      const before = files();
      for (const shard of ['1', '2']) await run('--coverage', '--shard', `${shard}/2`, '--out', shard);
      await run();
      const outcomes = ({ examples }: Results) => examples.map(({ results }) => results.rustc.outcome);
      expect(outcomes(project.results())).toEqual(outcomes(results));
      expect(existsSync(project.path('reports/coverage'))).toBe(false);
      await project.run('merge', '1', '2');
      expect(files()).toEqual(before);

      const shards = ['1', '2'].map((name) => ({ name, results: project.results(name) }));
      for (const example of shards[1].results.examples) delete example.results.rustc.coverage;
      expect(() => mergeResults(shards)).toThrow('`1` was run with `--coverage`, and `2` without');
    },
  );
});

test('without the LLVM tools nothing runs, and the message says how to get them', async () => {
  const project = new Project({
    ...mdBook({ One: block('let x = 1;') }),
    // A compiler of an LLVM version that no machine has the tools of.
    'bin/rustc': `#!/bin/sh\n[ "$1" = -vV ] && { rustc -vV | sed 's/^LLVM version.*/LLVM version: 999.0/'; exit; }\nexec rustc "$@"\n`,
    'bookrunner.toml': '[tools.future]\nextends = "rustc"\nprogram = "./bin/rustc"\n',
  });
  chmodSync(project.path('bin/rustc'), 0o755);
  const { exitCode, all } = await project.run('.', '--tool', 'future', '--coverage');
  expect(exitCode).toBe(2);
  expect(all).toMatch(/^error: .*llvm-cov of LLVM 999.*\nRun `rustup component add llvm-tools`.*llvm-999/);
  expect(existsSync(project.path('reports'))).toBe(false);
});
