import fc from 'fast-check';
import { expect, test } from 'vitest';
import { featureResultsOf } from '../../../src/results/rankings/features.js';
import { detectFeatures } from '../../../src/rust/features/detect.js';
import { compileError, failed, known, passed, rejected, resultsOf } from '../../helpers/results.js';

const TIMEOUT = { kind: 'timeout', message: 'timed out' };
const syntaxError = (line: number) => ({ kind: 'compile-error', key: 'what', message: 'error: what', line });
const times = <T>(count: number, item: T) => Array<T>(count).fill(item);

function example(source: string, tool: object, more = {}) {
  const origins = [{ at: 1, count: source.split('\n').length, file: 'chapter.md', line: 1 }];
  return { source, origins, features: detectFeatures(source), results: { tool, ...more } };
}

const gapsOf = (...examples: Parameters<typeof resultsOf>[0]) =>
  resultsOf(examples).gaps!.tool.map(
    ({ name, examples, evidence }) =>
      `${examples.length} ${name}: ${evidence.map(({ kind }) => kind).join()}`,
  );

test('a gate that the first error names is the gap, by its name in the catalog if it has one', () => {
  const help = (gate: string) => `error[E0658]: no\n  = help: add \`#![feature(${gate})]\` to the crate\n\n`;
  const gated = (output: string) =>
    example('const fn f() {}', failed('check', compileError('E0658'), { output }));
  expect(
    gapsOf(
      gated(help('raw_ref_op') + help('let_else')),
      gated(`warning: unused\n\n${help('raw_ref_op')}`),
      gated(help('const_mut_refs')),
      gated(`error[E0658]: no\n\n${help('let_else')}`),
      example('', failed('check', compileError('E0635', 'unknown feature `new`'))),
    ),
  ).toEqual([
    '2 raw borrows: named',
    '1 error[E0658]: no: cause',
    '1 feature(const_mut_refs): named',
    '1 feature(new): named',
  ]);
});

test('an unsupported construct is the gap, also of a known failure', () => {
  const lacks = (key: string) => ({ kind: 'unsupported', key, message: `does not support ${key}` });
  expect(
    gapsOf(
      example('asm!("")', failed('verify', lacks('TerminatorKind::InlineAsm'))),
      example('asm!("")', known('verify', lacks('TerminatorKind::InlineAsm'))),
      example('', failed('verify', lacks('try'))),
    ),
  ).toEqual(['2 inline assembly: named', '1 try: named']);
});

test('of the features at the blamed line, the gap is the one that the tool handles nowhere', () => {
  const source = 'const fn f() {}\nunsafe extern "C" { fn g(a: u128); }';
  expect(
    gapsOf(
      ...times(3, example(source, failed('check', syntaxError(2)))),
      ...times(2, example('unsafe extern "C" fn g(a: u128) {}', passed())),
      // A tool that lacks a feature rejects this too.
      ...times(9, example(source, rejected('check'))),
    ),
  ).toEqual(['3 unsafe extern blocks: line']);
});

test('a feature that many lines share comes before the gate or the recent syntax beside it', () => {
  expect(
    gapsOf(
      ...times(2, example('#![feature(a)]\nlet f = async || 1;', failed('check', syntaxError(2)))),
      example('let f = || 1;', failed('check', syntaxError(1))),
      ...times(2, example('#![feature(b)]\nstrange', failed('check', syntaxError(2)))),
      ...times(2, example('1', passed())),
    ),
  ).toEqual(['3 closures: line', '2 feature(b): gate']);
});

test('thin evidence names the cause', () => {
  const panicked = failed('verify', { kind: 'panic', message: 'panicked', line: 1 }, { panicked: true });
  expect(
    gapsOf(
      example('transmute(a)', failed('check', { ...compileError('E0308'), line: 1 })),
      example('union U {}', failed('codegen', TIMEOUT)),
      ...times(2, example('panic!()', panicked)),
      ...times(4, example('1', passed())),
    ),
  ).toEqual(['2 panic: cause', '1 error: E0308: cause', '1 timeout: cause']);
});

const using = (features: string[], tool: object) => ({ features, results: { tool } });
const SLOW = failed('verify', TIMEOUT);
const OTHERS = times(60, using(['loops'], passed()));

test('without a place, two narrow features are preferred to a wide one that also passes', () => {
  expect(
    gapsOf(
      ...times(20, using(['unsafe', 'unions'], SLOW)),
      ...times(15, using(['unsafe', 'FFI'], SLOW)),
      ...times(6, using(['unsafe'], passed())),
      ...OTHERS,
    ),
  ).toEqual(['20 unions: contrast', '15 FFI: contrast']);
});

test('a feature is found although a few of its users pass, and a stray failure is not added to it', () => {
  expect(
    gapsOf(
      ...times(15, using(['threads'], SLOW)),
      ...times(4, using(['threads', 'atomics'], SLOW)),
      ...times(2, using(['threads'], passed())),
      using(['loops'], SLOW),
      ...OTHERS,
    ),
  ).toEqual(['19 threads: contrast', '1 timeout: cause']);
});

test('two features that always go together are blamed together, and none where nothing passes', () => {
  expect(gapsOf(...times(9, using(['a', 'b'], SLOW)), ...OTHERS)).toEqual(['9 a or b: contrast']);
  expect(gapsOf(...times(9, using(['a'], SLOW)), ...times(9, using(['b'], SLOW)))).toEqual([
    '18 timeout: cause',
  ]);
});

test("what rustc fails too is the book's fault, unless rustc does not support it", () => {
  const stub = failed('check', { kind: 'unsupported', key: 'stubs', message: 'no stubs' });
  const { gaps } = resultsOf([
    example('a', SLOW, { rustc: SLOW }),
    example('b', SLOW, { rustc: stub }),
    example('c', passed(), { rustc: SLOW }),
  ]);
  expect(gaps?.tool).toMatchObject([
    { bookFault: true, examples: ['Book/Chapter/1'] },
    { bookFault: undefined, name: 'timeout', examples: ['Book/Chapter/2'] },
  ]);
  expect(gaps?.rustc.map(({ name }) => name)).toEqual(['faults of the book', 'stubs', 'timeout']);
});

test('each failure is in exactly one gap, and the largest gap comes first', () => {
  const code = fc.subarray(['loop {}', '|| 1;', 'c"a";', 'union U {}']).map((lines) => lines.join('\n'));
  const result = fc.constantFrom<object>(
    passed(),
    SLOW,
    known('check', syntaxError(1)),
    failed('check', syntaxError(2)),
    failed('codegen'),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(code, result), { minLength: 1, maxLength: 40 }), (all) => {
      const { examples, gaps } = resultsOf(all.map(([source, tool]) => example(source, tool)));
      const failing = examples.filter(({ results: { tool } }) => tool.outcome === 'failed' || tool.known);
      const sizes = gaps!.tool.map((gap) => gap.examples.length);
      expect(gaps!.tool.flatMap((gap) => gap.examples).sort()).toEqual(failing.map(({ id }) => id).sort());
      expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
    }),
  );
});

test('two gates that explain the same failures are one gap, which both are blamed for', () => {
  const both = example('#![feature(a, b)]\nlet x = 1;', failed('check', syntaxError(2)));
  const results = resultsOf([...times(2, both), ...times(3, example('let x = 1;', passed()))]);
  expect(results.gaps?.tool).toMatchObject([
    { name: 'feature(a) or feature(b)', features: ['feature(a)', 'feature(b)'] },
  ]);
  const blamed = featureResultsOf(results, ['tool']).filter(({ worst }) => worst.because === 2);
  expect(blamed.map(({ name }) => name)).toEqual(['feature(a)', 'feature(b)']);
});

test('a reproducer with two features that the tool lacks joins the one that explains more', () => {
  const reducedTo = (reduced: string) => example(reduced, { ...failed('check', syntaxError(1)), reduced });
  expect(
    gapsOf(
      reducedTo('#[unsafe(no_mangle)] fn a() {}'),
      reducedTo('#[unsafe(naked)] extern fn a() { naked_asm!("") }'),
    ),
  ).toEqual(['2 unsafe attributes: reduced']);
});
