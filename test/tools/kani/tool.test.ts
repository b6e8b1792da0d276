import { readdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { beforeAll, describe, expect, test } from 'vitest';
import type { ToolResult } from '../../../src/results/schema.js';
import { findProgram } from '../../../src/support/find-program.js';
import { block, mdBook, Project, runChapters } from '../../helpers/project.js';

const STAND_IN = fileURLToPath(new URL('stand-in.js', import.meta.url));
const PARSES_X = 'fn main() -> Result<(), std::num::ParseIntError> { "x".parse::<u8>().map(drop) }';
const lastStage = ({ stages }: ToolResult) => `${stages.at(-1)?.stage} ${stages.at(-1)?.status}`;

describe('under a stand-in for Kani', () => {
  const chapters = {
    Plain: block('let [a, b] = [1, 2];\nfor n in [a, b].into_iter() { let _: i32 = n; }'),
    Err: block(PARSES_X, 'rust,should_panic'),
    Ok: block('fn main() -> std::io::Result<()> { Ok(()) }', 'rust,edition2015'),
    Panics: block('fn main() -> ! { panic!("as promised") }', 'rust,should_panic'),
    Rejected: block('let n: u8 = "one";', 'rust,compile_fail,E0308'),
    Stray: block('#!/bin/run\nfn main() {}\n/// Documents nothing.', 'rust,compile_fail'),
    Tests: block('#[test]\nfn never_run() {}', 'rust,test_harness'),
    Mainless: block('#![no_std]\npub fn double(n: u8) -> u8 { n * 2 }', 'rust,compile_fail'),
    Own: block('#[kani::proof]\nfn holds() {}\n#[kani::proof]\nfn breaks() { assert!(1 > 2) }'),
    Vanished: block('#[cfg(any())]\n#[kani::proof]\nfn never() {}'),
    Covers: block('// verify prints covers\n#[kani::proof]\nfn reaches() {}'),
    Unwinding: block('// verify prints unwinding', 'rust,should_panic'),
    Unsupported: block('// verify prints unsupported', 'rust,should_panic'),
    Crash: block('// codegen prints crash', 'rust,compile_fail'),
    Assembly: block('// codegen prints global-asm', 'rust,compile_fail'),
    Gibberish: block('// verify prints gibberish'),
    NoPrelude: block(
      '#![no_implicit_prelude]\nfn main() -> ::std::fmt::Result { ::std::result::Result::Ok(()) }',
    ),
    Forbids: block('#![forbid(dead_code)]\nfn main() { panic!("it ran") }', 'rust,should_panic'),
    Forbidden: block('#![forbid(dead_code)]\nfn unused() {}\nfn main() {}'),
    Registers: block('#![feature(register_tool)]\nfn main() {}', 'rust,compile_fail'),
    Handler: block(
      '#![no_std]\n#[panic_handler]\nfn halt(_: &core::panic::PanicInfo) -> ! { loop {} }',
      'rust,compile_fail',
    ),
    Reports: block(
      '// kani-flags: --sarif out.sarif --export-json=out.json\nlet _reported = 1;',
      'rust,no_run',
    ),
    SlowCodegen: block('// kani-timeout: 5\n// codegen takes 60\n// verify prints covers'),
    SlowVerify: block('// kani-timeout: 5\n// verify takes 60'),
    Files: block('const _: () = assert!(include_bytes!("../data/four.txt").len() == 4);', 'rust,no_run'),
  };
  const project = new Project({
    ...mdBook(chapters),
    'data/four.txt': 'four',
    'configs/books/Book/defaults.props': '// kani-flags: --enable-unstable --cbmc-args --unwind 5\n',
    'configs/books/Book/Ok/1.props': '// kani-flags: --default-unwind 7\n',
    'configs/books/Book/Covers/1.props': '// kani-flags: --fail-uncoverable\n',
  });
  let of: Record<string, ToolResult>;
  let calls: { args: string[]; RUSTFLAGS: string; source: string }[];
  let stdout: string;

  beforeAll(async () => {
    const config = `[tools.kani]\nprogram = "./kani"\nenv = { STAND_IN_LOG = "${project.path('log')}", KANI_HOME = "${project.path('home')}" }`;
    symlinkSync(STAND_IN, project.write({ 'bookrunner.toml': config }).path('kani'));
    ({ stdout } = await project.run('--tool', 'kani', '-Z', 'async-lib', '--jobs', '3'));
    of = Object.fromEntries(
      project.results().examples.map(({ chapters, results }) => [chapters[0], results.kani]),
    );
    calls = project
      .read('log')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  });

  test('main is called from a harness, in the edition of the example', () => {
    expect([of.Plain.outcome, of.Ok.outcome, of.Panics.outcome]).toEqual(['passed', 'passed', 'passed']);
    expect(of.Plain.harnesses).toBeUndefined();
    expect(calls.find(({ source }) => source.includes('io::Result'))?.RUSTFLAGS).toBe('--edition 2015');
    expect(project.results().tools[0].version).toBe('Kani Rust Verifier 0.68.0 (standalone), CBMC 6.11.0');
  });

  test('an Err from main fails, and is not a panic', () => {
    expect(of.Err).toMatchObject({ outcome: 'failed', cause: { kind: 'exit-code' } });
    expect(of.Err.cause?.line).toBeUndefined();
  });

  test('an example with harnesses is verified through them alone', () => {
    expect(of.Own.harnesses?.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
      'breaks failed',
      'holds proved',
    ]);
    expect(of.Own.cause).toMatchObject({ kind: 'assertion', message: 'assertion failed: 1 > 2' });
  });

  test('exit code 0 is no pass without a harness, or without a verdict', () => {
    expect(of.Vanished).toMatchObject({
      outcome: 'failed',
      cause: { message: expect.stringContaining('no harness') },
    });
    expect(lastStage(of.Tests)).toBe('codegen unsupported');
    expect(lastStage(of.Gibberish)).toBe('verify crash');
    expect(of.Gibberish.cause?.message).toContain('All harnesses look fine to me.');
  });

  test('only a compile error of the example satisfies compile_fail', () => {
    expect([of.Rejected.outcome, of.Stray.outcome]).toEqual(['passed', 'passed']);
    expect(lastStage(of.Rejected)).toBe('check failure');
    const others = [of.Crash, of.Assembly, of.Mainless];
    expect(others.map(({ outcome }) => outcome)).toEqual(['failed', 'failed', 'failed']);
    expect(others.map(lastStage)).toEqual(['codegen crash', 'codegen unsupported', 'codegen unsupported']);
    expect(of.Assembly.cause?.key).toBe('global ASM');
  });

  test('an example that passes takes one run, whose output is split between the stages', () => {
    expect(calls.filter(({ source }) => source.includes('into_iter'))).toHaveLength(1);
    const [, codegen, verify] = of.Plain.stages;
    expect(codegen.output).toContain('Kani Rust Verifier');
    expect(codegen.output).not.toContain('Checking harness');
    expect(verify.output).toMatch(/^Checking harness bookrunner_main/);
  });

  test('a timeout in that one run belongs to the stage that was under way', () => {
    expect([of.SlowCodegen, of.SlowVerify].map(lastStage)).toEqual(['codegen timeout', 'verify timeout']);
  });

  test('a crate attribute that rules out a harness still counts at check, and is no gap in Kani', () => {
    expect([of.NoPrelude.outcome, of.Forbids.outcome]).toEqual(['passed', 'passed']);
    expect(lastStage(of.Forbidden)).toBe('check failure');
    expect(of.Forbidden.cause?.message).toContain('`unused` is never used');
    expect(of.Mainless.cause?.message).toContain('cannot find value `main`');
  });

  test('a clash with what Kani injects is unsupported, and does not satisfy compile_fail', () => {
    expect(
      [of.Registers, of.Handler].map((result) => [result.outcome, lastStage(result), result.cause?.key]),
    ).toEqual([
      ['failed', 'check unsupported', '#![feature(register_tool)]'],
      ['failed', 'check unsupported', 'no_std with a lang item or a panic handler'],
    ]);
  });

  test('flags that ask for a report of the verification stay away from codegen', () => {
    expect(of.Reports.outcome).toBe('passed');
    expect(of.Reports.stages.at(-1)?.command).not.toMatch(/sarif|out\.json/);
  });

  test('should_panic holds only if every failed check is a panic', () => {
    expect(of.Unwinding).toMatchObject({ outcome: 'failed', cause: { kind: 'unwinding', line: 4 } });
    expect(of.Unwinding.cause?.hint).toContain('`// kani-flags: --default-unwind 16`');
    expect(of.Unsupported).toMatchObject({
      outcome: 'failed',
      cause: { key: 'call to foreign "C" function `getpid`' },
    });
  });

  test('fail_uncoverable is computed from the covers', () => {
    expect(of.Covers.outcome).toBe('failed');
    expect(of.Covers.harnesses?.[0].conditions).toMatchObject([
      { name: 'fail_uncoverable', status: 'FAILURE' },
    ]);
    expect(of.Covers.stages.at(-1)?.output).toMatch(
      /FAILED: the global condition fail_uncoverable failed\n$/,
    );
  });

  test("old props get today's flags, and a later bound replaces theirs", () => {
    const argsFor = (code: string) => calls.findLast(({ source }) => source.includes(code))?.args.join(' ');
    expect(argsFor('into_iter')).toMatch(/ -Z async-lib -Z unstable-options --cbmc-args --unwind 5$/);
    expect(argsFor('io::Result')).toMatch(/ -Z unstable-options --default-unwind 7$/);
  });

  test('each job has a folder of its own, and none is batched', () => {
    const folders = new Set(calls.map(({ args }) => args[args.indexOf('--target-dir') + 1]));
    expect(folders.size).toBe(Object.keys(chapters).length);
    expect(stdout).toContain('0 batched');
  });

  test('an example reads files from its chapter, and the book stays as it was', () => {
    expect(of.Files.outcome).toBe('passed');
    expect(readdirSync(project.path('src')).filter((name) => !name.endsWith('.md'))).toEqual([]);
    expect(project.read('data/four.txt')).toBe('four');
  });

  test('the command of a stage reproduces it', async () => {
    const command = of.Err.stages.at(-1)?.command ?? '';
    const rerun = await execa('sh', ['-c', command], { cwd: project.folder, reject: false });
    expect(rerun.stdout).toContain('main returned a failure');
    const blanked = await execa('sh', ['-c', of.Forbids.stages.at(-1)?.command ?? ''], { reject: false });
    expect(blanked.stdout).toContain('it ran');
  });
});

test('a missing Kani is exit code 2, with the commands that install it', async () => {
  const project = new Project({
    ...mdBook({ One: block('') }),
    'bookrunner.toml': '[tools.kani]\nprogram = "./none"',
  });
  const { exitCode, stderr } = await project.run('--tool', 'kani');
  expect(exitCode).toBe(2);
  expect(stderr).toContain('cargo install --locked kani-verifier\n  cargo kani setup');
});

// Not `testRequiring`: CI cannot install Kani either.
test.skipIf(findProgram('kani') === undefined)(
  'the real Kani tells the outcomes apart',
  async () => {
    const chapters = {
      Holds: block('assert_eq!(1 + 1, 2);'),
      Ok: block('fn main() -> Result<(), u8> { Ok(()) }'),
      Err: block('fn main() -> Result<(), u8> { Err(1) }'),
      Panics: block('panic!("as promised");', 'rust,should_panic'),
      Rejected: block('let n: u8 = "one";', 'rust,compile_fail,E0308'),
      Overflow: block('#[kani::proof]\nfn adds() { let _ = kani::any::<u8>() + 1; }'),
      Unwinding: block('// kani-flags: --enable-unstable --cbmc-args --unwind 2\nfor _ in 0..9 {}'),
      Assembly: block('unsafe { std::arch::asm!("nop") }'),
    };
    const { byTitle } = await runChapters(chapters, {}, '--tool', 'kani');
    const ends = Object.entries(byTitle).map(([title, { cause, outcome }]) => [
      title,
      cause?.kind ?? outcome,
    ]);
    expect(Object.fromEntries(ends)).toEqual({
      Holds: 'passed',
      Ok: 'passed',
      Err: 'exit-code',
      Panics: 'passed',
      Rejected: 'passed',
      Overflow: 'overflow',
      Unwinding: 'unwinding',
      Assembly: 'unsupported',
    });
  },
  600_000,
);
