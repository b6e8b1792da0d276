import { mkdirSync, readdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, describe, expect, test } from 'vitest';
import type { ToolResult } from '../../../../src/results/schema.js';
import { block, mdBook, type Project } from '../../../helpers/project.js';
import { projectSharingRuntimes, proofs } from './helpers.js';

const VERDICTS = `
use std::cell::RefCell;
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
static COUNT: AtomicU8 = AtomicU8::new(0);
thread_local!(static SEEN: RefCell<Vec<u16>> = RefCell::new(Vec::new()));
struct Checked(u8);
impl Drop for Checked { fn drop(&mut self) { assert!(self.0 < 5) } }
fn deep(n: u64) -> u64 { deep(n + 1) + 1 }
fn elsewhere() { kani::cover!(true, "in a function that no harness calls"); }
fn helper() { kani::cover!(true, "in a helper"); }
mod outer { mod inner { #[cfg_attr(kani, kani::proof)] fn private() {} } }
macro_rules! make { ($name:ident) => { #[kani::proof] fn $name() { assert!(kani::any::<bool>()) } } }
make!(from_a_macro);
#[kani::proof] fn returns_an_error() -> Result<(), u8> { Err(1) }
struct Opaque;
struct Status(u8);
impl std::process::Termination for Status { fn report(self) -> std::process::ExitCode { self.0.into() } }
#[kani::proof] fn returns_an_inner_error() -> Result<Result<u8, Opaque>, u8> { Ok(Err(Opaque)) }
#[kani::proof] fn returns_failure() -> std::process::ExitCode { std::process::ExitCode::FAILURE }
#[kani::proof] fn returns_a_status() -> Result<Status, Opaque> { Ok(Status(kani::any())) }
#[kani::proof] fn returns_success() -> Result<std::process::ExitCode, u8> { Ok(0.into()) }
#[kani::proof] fn returns_a_value() -> Result<Opaque, u8> { Ok(Opaque) }
#[kani::proof] fn never_returns() -> ! { panic!("diverges") }
type Twice<T> = Result<Result<T, u8>, u8>;
#[kani::proof] fn returns_too_much() -> Twice<Twice<Twice<u8>>> { Ok(Ok(Ok(Ok(Ok(Err(1)))))) }
${proofs({
  fresh_state: `let x: u16 = kani::any(); assert_eq!(COUNT.fetch_add(1, SeqCst), 0);
    SEEN.with(|seen| { seen.borrow_mut().push(x); assert_eq!(seen.borrow().len(), 1) });`,
  fresh_environment:
    'let _: bool = kani::any(); assert!(std::env::var("X").is_err()); std::env::set_var("X", "1");',
  too_large: 'let x: u32 = kani::any(); kani::cover!(x == 0); kani::cover!(x / 2 > x);',
  boundary: 'let x: i64 = kani::any(); let _ = -x;',
  literal: 'let x: u64 = kani::any(); assert!(x != 0x1234_5678_9abc);',
  vacuous: 'let x: u8 = kani::any(); kani::assume(x > 9 && x < 3); assert!(false);',
  no_drop_after_assume: 'let checked = Checked(kani::any()); kani::assume(checked.0 < 5);',
  caught: 'let _ = std::panic::catch_unwind(|| assert!(kani::any::<u8>() != 77));',
  caught_silently: 'std::panic::set_hook(Box::new(|_| {})); let _ = std::panic::catch_unwind(|| panic!());',
  exits: 'if kani::any::<u8>() == 77 { std::process::exit(0) }',
  overflows_the_stack: 'if kani::any() { deep(0); }',
  hash_order: `let set: std::collections::HashSet<u8> = [1, 2].into(); assert_eq!(set.iter().next(), Some(&1));`,
  removes: 'let _ = std::fs::remove_file("absent");',
  clock: 'std::time::Instant::now();',
  threads: 'std::thread::spawn(|| {}).join().unwrap();',
  endless: 'loop { kani::any::<bool>(); }',
  covers: `let x: u8 = kani::any(); kani::cover!(x == 7); kani::cover!(x / 2 > x);
    if x / 2 > x { helper(); kani::cover(true, "as a function"); }`,
  needs_a_flag: 'kani::block_on(async {});',
})}
${proofs({ panics: 'assert!(kani::any::<bool>());', never_panics: '', aborts: 'assert!(kani::any::<bool>()); std::process::abort();' }, '#[kani::should_panic]')}`;

const UNSTABLE = `// kani-flags: -Z function-contracts -Z stubbing -Zquantifiers
mod a { #[kani::requires(x < 9)] pub fn next(x: u8) -> u8 { x + 1 } }
mod b {
    #[kani::requires(x < 200)]
    #[kani::ensures(|result| *result > old(x))]
    pub fn next(x: u8) -> u8 { if x == 100 { return 0; } x + 1 }
}
struct Stack<T>(Vec<T>);
impl<T> Stack<T> {
    #[kani::modifies(&self.0)]
    #[kani::requires(!self.0.is_empty())]
    fn top(&mut self) -> &mut T { &mut self.0[0] }
}
fn plain() {}
#[kani::proof_for_contract(a::next)] fn holds() { a::next(kani::any()); }
#[kani::proof_for_contract(b::next)] fn broken() { b::next(kani::any()); }
#[kani::proof_for_contract(b::next)] fn namesake() { a::next(kani::any()); b::next(0); }
#[kani::proof_for_contract(Stack::<bool>::top)] fn method() { Stack(kani::vec::any_vec::<bool, 2>()).top(); }
#[kani::proof_for_contract(plain)] fn no_contract() { plain(); }
#[kani::stub(plain, plain)] #[kani::proof] fn stubbed() {}
${proofs({
  quantified: 'assert!(kani::forall!(|i in (0, 3)| i < 3));',
  pending: 'kani::block_on(std::future::pending::<()>());',
})}
#[kani::proof] async fn asynchronous() { kani::yield_now().await; }`;

const SMALL = '#[kani::requires(x < 9)] #[kani::ensures(|result| *result < 9)]';
/** The target, a call, and the verdict. Every function returns its argument, and has the same contract. */
const TARGET_CASES = [
  ['W::<u16>::get', 'W::<u16>::get(x)', 'proved'],
  ['W::<u16>::get', 'W::<u8>::get(0)', 'failed'],
  ['W<u8>::get', 'W::<u8>::get(x)', 'proved'],
  ['Alias::get', 'W::<u16>::get(x)', 'proved'],
  ['generic::<u8>', 'generic::<u8>(x)', 'proved'],
  ['generic::<u8>', 'generic::<u16>(0)', 'failed'],
  ['generic', 'generic::<u16>(x)', 'proved'],
  ['generic', 'inner::generic::<u16>(0)', 'failed'],
  ['renamed', 'inner::generic::<u16>(x)', 'proved'],
  ['renamed', 'generic::<u16>(0)', 'failed'],
  ['Any::get', 'Any::<u8>::get(x)', 'proved'],
  ['Any::<u8>::get', 'Any::<u8>::get(x)', 'proved'],
  ['Any::<u8>::get', 'Any::<i8>::get(0)', 'failed'],
  ['A::new', 'A::new(x)', 'proved'],
  ['A::new', 'B::new(x); A::new(x)', 'failed'],
  ['<A as Get>::get', 'A::get(x)', 'proved'],
  ['<A as Get>::get', 'B::get(0)', 'failed'],
  ['B::get', 'B::get(x)', 'proved'],
  ['inner::private', 'inner::public(x)', 'proved'],
  ['later', 'kani::block_on(later(x))', 'proved'],
] as const;

const TARGETS = `// kani-flags: -Z function-contracts -Z async-lib
struct W<T>(T); struct Any<T>(T); struct A; struct B; type Alias = W<u16>;
impl W<u8> { ${SMALL} fn get(x: u8) -> u8 { x } } impl W<u16> { ${SMALL} fn get(x: u8) -> u8 { x } }
impl<T> Any<T> { ${SMALL} fn get(x: u8) -> u8 { x } }
${SMALL} fn generic<T>(x: u8) -> u8 { x }
${SMALL} async fn later(x: u8) -> u8 { x }
trait Get { ${SMALL} fn get(x: u8) -> u8 { x } }
impl Get for B {}
mod inner {
    impl super::Get for super::A { ${SMALL} fn get(x: u8) -> u8 { x } }
    ${SMALL} pub fn generic<T>(x: u8) -> u8 { x }
    ${SMALL} fn private(x: u8) -> u8 { x }
    pub fn public(x: u8) -> u8 { private(x) }
}
use inner::{generic as renamed};
macro_rules! new { ($t:ident) => { impl $t { ${SMALL} fn new(x: u8) -> u8 { x } } } }
new!(A); new!(B);
${TARGET_CASES.map(([target, call], index) => `#[kani::proof_for_contract(${target})] fn case${index}() { let x: u8 = kani::any(); ${call}; }`).join('\n')}
#[kani::proof_for_contract(A::new)] #[kani::should_panic] fn panics_elsewhere() { B::new(9); }
fn blocks() {
    ${SMALL} fn twin(x: u8) -> u8 { x }
    fn outer() { twin(kani::any()); }
    { fn twin() {} #[kani::proof_for_contract(twin)] fn shadowed() { outer() } }
}`;

const DERIVES = `
#[derive(kani::Arbitrary, kani::Invariant)]
#[safety_constraint(*low < *high)]
struct Pair<T: Copy = bool> where T: PartialOrd { pub(crate) low: T, high: T }
#[derive(kani::Arbitrary, kani::Invariant)]
struct Wrapper(pub (bool, bool), Option<Pair>);
#[derive(kani::Arbitrary)]
enum Shape<T, const N: usize> { Empty, One(T), Many { items: [T; N] } }
#[derive(kani::Arbitrary)]
struct Hour { #[safety_constraint(*hour < 24)] hour: u8 }
${proofs({
  generic: 'assert!(kani::Invariant::is_safe(&kani::any::<Wrapper>()));',
  unsafe_value:
    'assert!(!kani::Invariant::is_safe(&Wrapper((true, true), Some(Pair { low: true, high: false }))));',
  variants: 'kani::any::<Shape<bool, 2>>();',
  field: 'assert!(kani::any::<Hour>().hour != 23);',
})}`;

const ONE_BUG = proofs({
  sum: 'let a: u8 = kani::any(); let b: bool = kani::any(); println!("a is {a}"); assert!(a != 200 || !b);',
});

let project: Project;
let terminal: string;
let text: string;
let results: Record<string, ToolResult | undefined>;
const readResults = () =>
  Object.fromEntries(project.results().examples.map(({ chapters, results }) => [chapters[0], results.rustc]));
const harness = (chapter: string, name: string) =>
  results[chapter]?.harnesses?.find((found) => found.name === name);
const rerun = async (chapter: string, ...args: string[]) => {
  const run = await project.run('--filter', `Book/${chapter}/`, ...args);
  return { ...run, result: readResults()[chapter] };
};

beforeAll(async () => {
  project = projectSharingRuntimes({
    ...mdBook({
      Verdicts: block(VERDICTS),
      Unstable: block(UNSTABLE),
      Targets: block(TARGETS),
      Nowhere: block(`// kani-flags: -Z function-contracts
        #[kani::requires(true)] fn f<T>() {} #[kani::proof_for_contract(nowhere::f)] fn h() { f::<u8>() }`),
      Import: block('use kani::Invariant;', 'rust,edition2015'),
      Derives: block(DERIVES, 'rust,edition2015'),
      Bug: block(ONE_BUG, 'rust,edition2024'),
      Exit: block(proofs({ exits: 'std::process::exit(101);' }), 'rust,should_panic'),
      ErrForTag: block('#[kani::proof] fn h() -> Result<(), u8> { Err(1) }', 'rust,should_panic'),
      ErrForAttribute: block('#[kani::proof] #[kani::should_panic] fn h() -> Result<(), u8> { Err(1) }'),
      Uncoverable: block(`${proofs({ never: 'kani::cover!(false);' })} fn main() { kani::any::<u8>(); }`),
      Main: block(`#[cfg(kani)] ${proofs({ fine: '' })} fn main() { panic!("in main") }`),
      MadeMain: block(`macro_rules! same { ($($all:tt)*) => { $($all)* } }
        same! { fn main() { panic!("in main") } } ${proofs({ fine: '' })}`),
      Gated: block('#[kani::requires(true)] fn f() {}'),
      Both: block(
        '#[derive(kani::Arbitrary)] #[safety_constraint(true)] struct S { #[safety_constraint(true)] x: u8 }',
      ),
      Left: block(`#[cfg(any())] ${proofs({ left_out: '' })}`),
      Outside: block('kani::any::<u8>();', 'rust,should_panic'),
    }),
    'bookrunner.toml': '[unstable]\nasync-lib = false\n',
    'configs/books/Book/Unstable/defaults.props': '// kani-flags: -Z async-lib\n',
  });
  terminal = (await project.run()).stdout;
  text = project.read('reports/bookrunner.txt');
  results = readResults();
}, 180_000);

describe('verdicts', () => {
  test.each([
    ['outer::inner::private', 1],
    ['fresh_state', 65536],
    ['fresh_environment', 2],
    ['returns_success', 1],
    ['returns_a_value', 1],
    ['no_drop_after_assume', 256],
  ])('%s is proved', (name, executions) => {
    expect(harness('Verdicts', name)).toMatchObject({ verdict: 'proved', executions });
  });

  test.each([
    ['too_large', 'larger than the budget'],
    ['removes', 'depends on files'],
    ['clock', 'depends on the clock'],
  ])('%s is only tested', (name, why) => {
    expect(harness('Verdicts', name)).toMatchObject({
      verdict: 'tested',
      detail: expect.stringContaining(why),
    });
    expect(harness('Verdicts', name)?.detail).not.toMatch(/pro(of|ved)/);
  });

  test('a harness that no execution gets through is vacuous, with a warning', () => {
    expect(harness('Verdicts', 'vacuous')).toMatchObject({
      verdict: 'vacuous',
      warnings: [expect.any(String)],
    });
  });

  test.each([
    ['boundary', 'assertion', '-9223372036854775808'],
    ['literal', 'assertion', String(0x1234_5678_9abc)],
    ['from_a_macro', 'assertion', 'false'],
    ['caught', 'assertion', '77'],
    ['exits', 'termination', '77'],
    ['overflows_the_stack', 'termination', 'true'],
    ['hash_order', 'assertion', expect.any(String)],
  ])('%s fails, with its value', (name, kind, value) => {
    expect(harness('Verdicts', name)).toMatchObject({
      verdict: 'failed',
      replay: expect.stringContaining(`${name}=`),
      checks: [{ class: kind, status: 'FAILURE', values: [{ value }] }],
    });
  });

  test.each([
    ['Verdicts', 'returns_an_error', 'returned an `Err`'],
    ['Verdicts', 'returns_an_inner_error', 'returned an `Err`'],
    ['Verdicts', 'returns_failure', 'failing exit code'],
    ['Verdicts', 'returns_a_status', 'failing exit code'],
    ['Verdicts', 'never_returns', 'diverges'],
    ['Verdicts', 'caught_silently', 'aborted'],
    ['Verdicts', 'endless', 'stopped making choices'],
    ['Verdicts', 'needs_a_flag', '`-Z async-lib`'],
    ['Unstable', 'pending', 'still pending'],
    ['Unstable', 'broken', 'postcondition does not hold'],
    ['Unstable', 'namesake', 'precondition does not hold: x < 9'],
    ['Unstable', 'no_contract', '`plain` has no contract'],
  ])('%s: %s fails', (chapter, name, description) => {
    expect(harness(chapter, name)).toMatchObject({
      verdict: 'failed',
      checks: [{ description: expect.stringContaining(description) }],
    });
  });

  test.each([
    ['Verdicts', 'threads', 'threads'],
    ['Verdicts', 'returns_too_much', 'nested'],
    ['Targets', 'blocks::shadowed', '`blocks::twin`'],
    ['Unstable', 'stubbed', 'stubs'],
    ['Unstable', 'quantified', 'quantifiers'],
  ])('%s: %s is unsupported', (chapter, name, what) => {
    expect(harness(chapter, name)).toMatchObject({
      verdict: 'unsupported',
      unsupported: [expect.stringContaining(what)],
    });
  });

  test('a contract harness assumes the preconditions, and reports `modifies` as unchecked', () => {
    expect(harness('Unstable', 'holds')?.verdict).toBe('proved');
    expect(harness('Unstable', 'method')).toMatchObject({
      verdict: 'tested',
      executions: 7,
      unchecked: ['modifies'],
    });
  });

  test('a contract harness is for the function that its path means, and for no namesake', () => {
    expect(
      TARGET_CASES.map(([target, call], index) => [
        target,
        call,
        harness('Targets', `case${index}`)?.verdict,
      ]),
    ).toEqual(TARGET_CASES);
    expect(harness('Targets', 'panics_elsewhere')?.verdict).toBe('failed');
  });

  test('a harness can be async', () => {
    expect(harness('Unstable', 'asynchronous')?.verdict).toBe('proved');
  });

  test('the derives walk every variant and field, within the constraints', () => {
    expect(results.Derives?.harnesses).toMatchObject([
      { name: 'field', verdict: 'failed', checks: [{ values: [{ name: 'hour', value: '23' }] }] },
      { name: 'generic', verdict: 'proved', executions: 4 * (1 + 4) },
      { name: 'unsafe_value', verdict: 'proved' },
      { name: 'variants', verdict: 'proved', executions: 1 + 2 + 4 },
    ]);
  });
});

describe('covers and global conditions', () => {
  const statuses = (name: string) =>
    harness('Verdicts', name)?.checks?.map(({ description, status }) => [description, status]);

  test('a harness has the covers that it can reach, and no others', () => {
    expect(statuses('covers')).toEqual([
      ['in a helper', 'UNREACHABLE'],
      ['cover condition: x == 7', 'SATISFIED'],
      ['cover condition: x / 2 > x', 'UNSATISFIABLE'],
      ['as a function', 'UNREACHABLE'],
    ]);
    expect(statuses('too_large')?.map(([, status]) => status)).toEqual(['SATISFIED', 'UNDETERMINED']);
  });

  test.each([
    ['panics', 'proved', 'as expected'],
    ['never_panics', 'failed', 'no panics'],
    ['aborts', 'failed', 'other than panics'],
  ])('should_panic: %s is %s', (name, verdict, reason) => {
    expect(harness('Verdicts', name)).toMatchObject({
      verdict,
      conditions: [{ name: 'should_panic', reason: expect.stringContaining(reason) }],
    });
  });

  test('an unsatisfied cover fails only with --fail-uncoverable', async () => {
    expect(results.Uncoverable?.outcome).toBe('passed');
    expect(harness('Uncoverable', 'never')?.conditions).toBeUndefined();
    const { exitCode, stdout } = await rerun('Uncoverable', '--fail-uncoverable');
    expect(exitCode).toBe(1);
    expect(stdout).toMatch(
      /GLOBAL CONDITIONS:\n +- fail_uncoverable: FAILURE \(1 of 1 cover not satisfied\)/,
    );
    const command = readResults().Uncoverable?.stages.at(-1)?.command ?? '';
    const reproduced = await execa('sh', ['-c', `(${command}) | cat`], { cwd: project.folder });
    expect(reproduced.stdout).toMatch(
      /"state":"declared"[^]*^never fails, .*"satisfied"[^]*"state":"reached"/m,
    );
  });
});

describe('examples', () => {
  test.each([
    ['Bug', 'harness sum: assertion failed'],
    ['Exit', 'expected a panic, but'],
    ['Outside', 'expected a panic, but'],
    ['Gated', '`-Z function-contracts`'],
    ['Nowhere', '`nowhere`'],
    ['Both', 'not on both'],
    ['Left', 'none was compiled'],
  ])('%s fails', (chapter, message) => {
    expect(results[chapter]).toMatchObject({
      outcome: 'failed',
      cause: { message: expect.stringContaining(message) },
    });
  });

  test('an import from `kani` in edition 2015 gets a hint about the edition', () => {
    expect(results.Import?.cause?.hint).toContain('edition 2015 needs `extern crate kani;`');
  });

  test('the terminal and bookrunner.txt show verdicts, values, covers and conditions', () => {
    for (const report of [terminal, text]) {
      expect(report).toContain('fresh_state: proved');
      expect(report).toContain('values: x: u64 = 20015998343868');
      expect(report).toMatch(/UNREACHABLE: in a helper \(at src\/verdicts.md:\d+\)/);
      expect(report).toContain('- should_panic: SUCCESS');
    }
    expect(text).toContain('values: a: u8 = 200, b: bool = true');
  });

  test('a returned `Err` satisfies neither kind of should_panic', () => {
    for (const chapter of ['ErrForTag', 'ErrForAttribute'])
      expect(results[chapter]).toMatchObject({ outcome: 'failed', cause: { key: 'return_value' } });
  });

  test('a `main` beside the harnesses runs too, as under rustdoc', () => {
    for (const chapter of ['Main', 'MadeMain']) {
      expect(harness(chapter, 'fine')?.verdict).toBe('proved');
      expect(results[chapter]).toMatchObject({ outcome: 'failed', cause: { message: 'panicked: in main' } });
    }
  });

  test('a `main` that needs a harness is left out with a warning', () => {
    expect(harness('Uncoverable', 'never')?.warnings).toEqual([
      expect.stringContaining('`main` was not run'),
    ]);
    expect(harness('Bug', 'sum')?.warnings).toBeUndefined();
  });

  test('--replay runs the failing execution and no other', async () => {
    const { result } = await rerun('Bug', '--replay', harness('Bug', 'sum')?.replay ?? '');
    expect(result?.harnesses).toMatchObject([{ verdict: 'failed', executions: 1 }]);
    expect(result?.stages.at(-1)?.output).toBe('a is 200\n');
    expect(result?.replay).toBe('c81');
  });

  test('a replay that does not fail is no proof, and one that does not fit is no verdict', async () => {
    expect((await rerun('Bug', '--replay', '011')).result?.harnesses).toMatchObject([{ verdict: 'tested' }]);
    expect((await rerun('Bug', '--replay', '0111')).result?.stages.at(-1)).toMatchObject({
      status: 'crash',
      cause: { message: expect.stringContaining('does not fit') },
    });
  });

  test('an execution that never ends is a timeout, which no tag expects', async () => {
    const endless = proofs({ spins: 'if kani::any() { loop { std::thread::park(); } }' });
    project.write({ 'src/left.md': block(`// rustc-timeout: 4\n${endless}`, 'rust,should_panic') });
    const { result } = await rerun('Left');
    expect([result?.outcome, result?.stages.at(-1)?.status]).toEqual(['failed', 'timeout']);
  });

  test('the command in the report reproduces the failure by itself', async () => {
    const { result } = await rerun('Bug');
    const command = result?.stages.at(-1)?.command ?? '';
    const { stdout } = await execa('sh', ['-c', `(${command}) | cat`], { cwd: project.folder });
    expect(stdout).toContain('"replay":"c81"');
  });

  test('a damaged runtime in the cache is built again', async () => {
    const store = join(project.env.XDG_CACHE_HOME ?? '', 'bookrunner/runtimes');
    const names = readdirSync(store);
    expect(names).not.toEqual([]);
    unlinkSync(store);
    mkdirSync(store);
    for (const name of names) writeFileSync(join(store, name), 'damaged');
    expect((await rerun('Gated', '-Z', 'function-contracts')).result?.outcome).toBe('passed');
  });
});
