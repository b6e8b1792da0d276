import { beforeAll, expect, test } from 'vitest';
import { judge } from '../../../src/results/judge/judge.js';
import { block, runChapters } from '../../helpers/project.js';

const POST_MONO = 'fn f<const N: u8>() { const { assert!(N > 0) } } f::<0>();';

// title: tags, code, outcome, last stage, cause
const CASES: Record<string, [string, string, string, string, string?]> = {
  passes: ['', 'assert!(true);', 'passed', 'verify'],
  'type error': ['', 'let a: u8 = "";', 'failed', 'check', 'compile-error'],
  'stray brace': ['', '} fn never_called() { panic!()', 'failed', 'check', 'compile-error'],
  'late error': ['', POST_MONO, 'failed', 'codegen', 'compile-error'],
  'link error': ['', 'extern "C" { fn nowhere(); } unsafe { nowhere() }', 'failed', 'codegen', 'link-error'],
  overflows: ['', 'let _ = std::hint::black_box(255u8) + 1;', 'failed', 'verify', 'overflow'],
  'debug assertion': ['', 'debug_assert!(false);', 'failed', 'verify', 'assertion'],
  'not run': ['no_run', 'panic!()', 'passed', 'codegen'],
  'right code': ['compile_fail,E0308', 'let a: u8 = "";', 'passed', 'check'],
  'wrong code': ['compile_fail,E0382', 'lett a = 1;', 'failed', 'check', 'missing-error-code'],
  'rejected late': ['compile_fail', POST_MONO, 'passed', 'codegen'],
  compiles: ['compile_fail', 'let a = 1;', 'failed', 'codegen', 'unexpected-success'],
  panics: ['should_panic', 'panic!("yes");', 'passed', 'verify'],
  'silent panic': ['should_panic', 'std::panic::set_hook(Box::new(|_| ())); panic!();', 'passed', 'verify'],
  exits: ['should_panic', 'std::process::exit(101);', 'failed', 'verify', 'exit-code'],
  aborts: ['should_panic', 'std::process::abort();', 'failed', 'verify', 'signal'],
  'returns an error': [
    'should_panic',
    'fn main() -> Result<(), u8> { Err(1) }',
    'failed',
    'verify',
    'exit-code',
  ],
  'bad flag': ['compile_fail', '// rustc-flags: -C overflow-check=off', 'failed', 'check', 'crash'],
  'bad target': [
    'compile_fail',
    '// rustc-flags: --target riscv32i-unknown-none-elf',
    'failed',
    'check',
    'crash',
  ],
  'cannot link': ['compile_fail', 'extern "C" { fn nowhere(); } unsafe { nowhere() }', 'passed', 'codegen'],
  'broken include': ['compile_fail', '{{#include gone.rs}}', 'failed', 'check', 'broken-example'],
};

let ran: Awaited<ReturnType<typeof runChapters>>;
beforeAll(async () => {
  ran = await runChapters(
    Object.fromEntries(Object.entries(CASES).map(([title, [tags, code]]) => [title, block(code, tags)])),
  );
});

test.each(Object.entries(CASES))('%s', (title, [, , outcome, stage, cause]) => {
  const result = ran.byTitle[title];
  expect([result.outcome, result.stages.at(-1)?.stage, result.cause?.kind]).toEqual([outcome, stage, cause]);
});

test('a stage runs only after the one before it succeeded', () => {
  expect(ran.byTitle['type error'].stages).toMatchObject([
    { stage: 'check', expected: 'success', status: 'failure' },
  ]);
  expect(ran.byTitle['rejected late'].stages).toMatchObject([
    { stage: 'check', expected: 'success', status: 'success' },
    { stage: 'codegen', expected: 'failure', status: 'failure' },
  ]);
});

test.each(['timeout', 'crash'] as const)('a %s satisfies no expected failure', (status) => {
  const runs = [{ stage: 'check' as const, status }];
  expect(judge({ kind: 'compile-fail', errorCodes: [] }, runs).outcome).toBe('failed');
  expect(judge({ kind: 'known-failure', stage: 'check' }, runs).outcome).toBe('failed');
});

test('a tool that leaves out a stage does not pass', () => {
  expect(judge({ kind: 'succeed', through: 'verify' }, [{ stage: 'check', status: 'success' }]).outcome).toBe(
    'failed',
  );
  expect(judge({ kind: 'succeed', through: 'verify' }, []).outcome).toBe('failed');
});
