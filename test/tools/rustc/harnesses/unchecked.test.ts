// Where the library knows less than Kani, and what Kani's compiler accepts and rejects.
import { beforeAll, describe, expect, test } from 'vitest';
import type { ToolResult } from '../../../../src/results/schema.js';
import type { HarnessContext } from '../../../../src/tools/rustc/harnesses/checks.js';
import { judgeHarness } from '../../../../src/tools/rustc/harnesses/judge.js';
import { testWithSanitizer } from '../../../helpers/compilers.js';
import { block, mdBook, type Project } from '../../../helpers/project.js';
import { projectSharingRuntimes, proofs } from './helpers.js';

const UNSAFE = `${proofs({
  dangles: 'let p = { let n = 7u8; &n as *const u8 }; let _n = unsafe { *p };',
  excluded: 'kani::assume(false);',
})}
${proofs({ overflows: 'unsafe { kani::any::<u8>().unchecked_add(9) };', null: 'let p = std::ptr::null::<u8>(); let _n = unsafe { *p };' }, '#[kani::should_panic]')}`;

const CONTRACTS = `// kani-flags: -Z function-contracts --no-assert-contracts
#[kani::ensures(|r| *r <= old(n))] fn pure(n: u8, _: &[bool; 1]) -> u8 { n / 2 }
#[kani::requires(n > 9)] #[kani::ensures(|r| *r == old(n - 10))] fn strict(n: u8) -> u8 { n }
#[kani::requires(true)] fn resets(n: &mut u8) { *n = 0 }
#[kani::recursion] #[kani::ensures(|r| !*r)] fn down(n: u8) -> bool { n > 0 && down(n - 1) }
#[kani::requires(true)] #[kani::recursion] fn endless() { endless() }
#[kani::proof_for_contract(pure)] fn of_pure() { pure(kani::any(), &[true]); strict(0); }
#[kani::proof_for_contract(pure)] fn twice() { pure(1, &[true]); pure(2, &[true]); }
#[kani::proof_for_contract(strict)] fn of_strict() { strict(kani::any()); }
#[kani::proof_for_contract(resets)] fn of_resets() { resets(&mut 1); }
#[kani::proof_for_contract(down)] fn of_down() { down(3); }
#[kani::proof_for_contract(endless)] fn of_endless() { endless(); }`;

const STATICS = `// kani-flags: -Z function-contracts
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
static IS_ON: AtomicBool = AtomicBool::new(false);
#[kani::ensures(|r| !*r)] fn is_on() -> bool { IS_ON.load(SeqCst) }
#[kani::proof_for_contract(is_on)] fn stays_off() { kani::cover!(is_on()); }
${proofs({ plain: 'is_on();' })}`;

const SEARCH = `// kani-flags: --fail-uncoverable --default-unwind 4 --solver kissat --harness run_ --harness other
${proofs({
  run_bounded: '',
  run_unmet: 'kani::assume(kani::any::<u32>().wrapping_mul(0x9e37_79b9) == 77);',
  run_open: 'kani::cover!(kani::any::<u32>().wrapping_mul(0x9e37_79b9) == 77);',
  run_asserts: 'assert!(kani::any::<bool>() || true); kani::assume(false);',
  run_uncoverable: 'kani::cover!(false);',
  skipped: 'panic!();',
})}`;

const COMPILES = `// kani-flags: -Z quantifiers
#![feature(never_type, stmt_expr_attributes, proc_macro_hygiene)]
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
#[derive(PartialEq)] struct Opaque(u8);
mod helpers { pub fn same<T: PartialEq>(a: T, b: T) { assert_eq!(a, b); debug_assert_ne!(1, 2, "{}", 3); } }
#[derive(kani::BoundedArbitrary)] struct Stack<T = u8> { #[bounded] items: Vec<T>, is_open: bool }
#[derive(kani::BoundedArbitrary)] enum Tree { Leaf, Row(#[bounded] Stack<()>) }
const fn two() -> u8 {
    let mut n = 0;
    #[kani::loop_invariant(n <= 2)] #[kani::loop_modifies(&n)] #[kani::loop_decreases(2 - n)]
    while n < 2 { n += 1 }
    n
}
${proofs({
  opaque: 'let _: Option<!> = None; helpers::same(Opaque(two()), Opaque(2));',
  unequal: 'helpers::same(Opaque(1), Opaque(2));',
  shown: 'assert_ne!(1 + 1, 2, "sum of {}", 1);',
  wrapped: 'let _: Result<Option<Vec<bool>>, Box<[()]>> = kani::bounded_any::<_, 1>();',
  derived: 'let _: Stack<bool> = kani::bounded_any::<_, 1>(); let _: Tree = kani::bounded_any::<_, 1>();',
  sets: 'let _: HashSet<bool, _> = kani::bounded_any::<_, 1>(); let _: BTreeSet<bool> = kani::bounded_any::<_, 1>();',
  maps: 'let _: HashMap<(), bool, _> = kani::bounded_any::<_, 1>(); let _: BTreeMap<(), ()> = kani::bounded_any::<_, 1>();',
  inferred:
    'let n = kani::any(); kani::assume(kani::exists!(|i in (0, 2)| i == n) && kani::forall!(|i: i8 in (0, 2)| i < 2));',
})}`;

const LOOPS = `// kani-flags: -Z loop-contracts -Z uninit-checks --extra-pointer-checks --cbmc-args --bounds-check
#![feature(stmt_expr_attributes, proc_macro_hygiene)]
fn spins() { #[kani::loop_invariant(true)] while false {} }
${proofs({ reaches: 'spins();', elsewhere: 'let _half = 0.5 - 0.25;' })}`;

/** Attributes on a function, and part of the error. */
const REJECTED = [
  ['#[kani::unwind(1)]', 'also needs `#[kani::proof]`'],
  ['#[kani::solver(z3)]', 'also needs `#[kani::proof]`'],
  ['#[kani::should_panic] #[kani::proof] #[kani::should_panic]', 'only once'],
  ['#[kani::proof] #[cfg_attr(kani, kani::proof)]', 'only once'],
  ['#[kani::proof] #[kani::proof_for_contract(f0)]', 'another kind of proof'],
  ['#[kani::proof] #[kani::unwind(4_294_967_296)]', 'fits a `u32`'],
  ['#[kani::proof] #[kani::solver(guess)]', 'takes one of'],
  ['#[kani::proof] #[kani::stub(f0)]', 'its replacement'],
  ['#[kani::proof] #[kani::recursion]', 'a harness cannot have'],
  ['#[kani::requires(true)] #[kani::proof]', 'a harness cannot have'],
  ['#[kani::recursion(1)] #[kani::requires(true)]', 'no arguments'],
];

let project: Project;
let terminal: string;
let results: Record<string, ToolResult>;
const harness = (chapter: string, name: string) =>
  results[chapter].harnesses?.find((found) => found.name === name);

beforeAll(async () => {
  project = projectSharingRuntimes({
    ...mdBook({
      Unsafe: block(UNSAFE),
      Contracts: block(CONTRACTS),
      Statics: block(STATICS),
      Search: block(SEARCH),
      Compiles: block(COMPILES),
      Loops: block(LOOPS),
      Included: block(`include!("more.rs");\nfn main() {}\n${proofs({ calls: 'more();' })}`),
      Unmatched: block(
        `// kani-flags: --harness one --exact\n${proofs({ one_more: '' })}`,
        'rust,should_panic',
      ),
      Rejected: block(
        [
          '// kani-flags: -Z function-contracts',
          ...REJECTED.map(([attributes], index) => `${attributes} fn f${index}() {}`),
        ].join('\n'),
      ),
      Continued: `${block('fn less(n: u8) -> u8 { n - 1 }')}\n<!-- bookrunner: continues -->\n${block(proofs({ lessens: 'less(kani::any());' }))}`,
      Freed: block(
        proofs({
          freed:
            'let boxed = Box::new(1u8); let p: *const u8 = &*boxed; drop(boxed);\nlet _n = unsafe { *p };',
        }),
      ),
    }),
    'src/more.rs': 'fn more() {}',
  });
  terminal = (await project.run()).stdout;
  results = Object.fromEntries(
    project.results().examples.map(({ chapters, results }) => [chapters[0], results.rustc]),
  );
}, 180_000);

describe('verdicts', () => {
  test.each([
    ['Unsafe', 'dangles', ['unsafe code']],
    ['Unsafe', 'excluded', ['unsafe code']],
    ['Contracts', 'of_resets', ['modifies']],
    ['Contracts', 'of_down', ['recursion']],
    ['Contracts', 'twice', ['a second call of the target']],
    ['Statics', 'stays_off', ['modifies', 'mutable statics']],
    ['Included', 'calls', ['unsafe code and floats in other files']],
    [
      'Loops',
      'elsewhere',
      ['NaN checks on floats', 'loop contracts', 'uninit-checks', '--extra-pointer-checks', '--bounds-check'],
    ],
  ])('%s: %s is only tested, for want of %j', (chapter, name, unchecked) => {
    expect(harness(chapter, name)).toMatchObject({ verdict: 'tested', unchecked });
    expect(project.read('reports/bookrunner.txt')).toMatch(
      new RegExp(`${name}: tested: .*; unchecked: ${unchecked.join(', ')}\n`),
    );
  });

  test.each([
    ['Contracts', 'of_pure', undefined],
    ['Statics', 'plain', undefined],
    ['Search', 'run_bounded', ['unwind(4)']],
    ['Search', 'run_asserts', ['unwind(4)']],
  ])('%s: %s is proved', (chapter, name, unchecked) => {
    expect([harness(chapter, name)?.verdict, harness(chapter, name)?.unchecked]).toEqual([
      'proved',
      unchecked,
    ]);
  });

  test.each([
    ['Search', 'run_unmet', 'met its assumptions'],
    ['Search', 'run_open', 'fail_uncoverable is still undetermined'],
    ['Contracts', 'of_endless', 'induction'],
    ['Loops', 'reaches', 'loop contracts'],
    ['Compiles', 'inferred', 'quantifiers'],
  ])('%s: %s is unsupported', (chapter, name, why) => {
    expect(harness(chapter, name)).toMatchObject({
      verdict: 'unsupported',
      detail: expect.stringContaining(why),
    });
  });

  test.each(['overflows', 'null'])('undefined behaviour is not the panic that %s should have', (name) => {
    expect(harness('Unsafe', name)).toMatchObject({
      verdict: 'failed',
      checks: [{ class: 'safety_check' }],
      conditions: [{ name: 'should_panic', status: 'FAILURE' }],
    });
  });

  test('a cover is not shown to be uncoverable by a part of the executions', () => {
    expect(harness('Search', 'run_open')?.conditions).toMatchObject([{ status: 'UNDETERMINED' }]);
    expect(harness('Statics', 'stays_off')?.checks).toMatchObject([{ status: 'UNDETERMINED' }]);
  });

  test("a failed global condition is named on the verdict's line and on the closing one", () => {
    expect(harness('Search', 'run_uncoverable')?.detail).toContain(
      'the global condition fail_uncoverable failed',
    );
    for (const report of [terminal, project.read('reports/bookrunner.txt')])
      expect(report).toMatch(/Harnesses.*; a global condition failed in 3\n/);
  });

  test('--no-assert-contracts leaves the contract of the target checked', () => {
    expect(harness('Contracts', 'of_strict')?.checks).toMatchObject([
      { description: expect.stringContaining('postcondition') },
    ]);
  });

  test('--harness chooses the harnesses, and matching none is no verdict', () => {
    expect(harness('Search', 'skipped')).toBeUndefined();
    expect(results.Unmatched).toMatchObject({
      outcome: 'failed',
      cause: { message: 'no harness matches `--harness one`' },
    });
  });

  test('a harness checks the function of the block that it continues', () => {
    expect(harness('Continued', 'lessens')?.checks).toMatchObject([{ values: [{ value: '0' }] }]);
  });

  test('where the runtime cannot watch the C library, nothing is proved', () => {
    const job = { example: { source: '', compileFlags: [] }, flags: [], harnessOptions: {} };
    const context = {
      job,
      listing: [],
      declaration: { function: 'h', target: '' },
    } as unknown as HarnessContext;
    const counts = {
      executions: 1,
      completed: 1,
      cutOff: 0,
      whole: true,
      outOfTime: false,
      targetCalled: false,
    };
    const verdicts = [true, false].map(
      (watched) =>
        judgeHarness(context, { records: [], output: '', summary: { record: 'summary', ...counts, watched } })
          .verdict,
    );
    expect(verdicts).toEqual(['proved', 'tested']);
  });

  testWithSanitizer()("under asan, the cause is the sanitizer's finding", async () => {
    await project.run('--tool', 'asan', '--filter', 'Book/Freed/', '--out', 'asan');
    const { cause, stages } = project.results('asan').examples[0].results.asan;
    expect(cause).toMatchObject({
      kind: 'memory-error',
      key: 'heap-use-after-free',
      message: 'harness freed: AddressSanitizer: heap-use-after-free',
    });
    expect(stages.at(-1)?.output).not.toContain('Shadow bytes');
  });
});

describe("what Kani's compiler takes", () => {
  test.each([
    ['opaque', 1],
    ['wrapped', 1 + 3 + 2],
    ['derived', 3 * 2 * (1 + 2 * 2)],
    ['sets', 3 * 3],
    ['maps', 3 * 2],
  ])('%s compiles, and has %i executions', (name, executions) => {
    expect(harness('Compiles', name), results.Compiles.stages.at(-1)?.output).toMatchObject({
      verdict: 'proved',
      executions,
    });
  });

  test('a comparison fails without `Debug` too, and with it shows both sides', () => {
    expect(harness('Compiles', 'unequal')?.verdict).toBe('failed');
    expect(harness('Compiles', 'shown')?.checks?.[0].description).toBe(
      'assertion `left != right` failed: sum of 1\n  left: 2\n right: 2',
    );
  });

  test('what it rejects about its own attributes is rejected, each at its line', () => {
    const errors = results.Rejected.stages.at(-1)?.diagnostics ?? [];
    const first = errors[0].line ?? 0;
    expect(errors.map(({ line = 0, message }) => [line - first, message])).toEqual(
      REJECTED.map(([, message], index) => [index, expect.stringContaining(message)]),
    );
  });
});
