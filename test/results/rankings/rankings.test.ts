import { expect, test } from 'vitest';
import { blockersOf } from '../../../src/results/rankings/blockers.js';
import { featureResultsOf } from '../../../src/results/rankings/features.js';
import { funnelOf } from '../../../src/results/rankings/funnel.js';
import { formatRate, passRateOf, tallyUnder } from '../../../src/results/judge/grade.js';
import { placeInBook } from '../../../src/results/locate.js';
import { causeOfErrors } from '../../../src/tools/common/rejection.js';
import { compileError, failed, ignored, known, passed, rejected, resultsOf } from '../../helpers/results.js';

const underRustc = (...all: object[]) => resultsOf(all.map((rustc) => ({ results: { rustc } }))).examples;
const TIMEOUT = { kind: 'timeout', message: 'timed out' };

test('props cannot raise a pass rate, and what the book ignores does not lower it', () => {
  const rateWith = (result: object) => passRateOf(tallyUnder('rustc', underRustc(passed(), result)));
  expect([failed('check'), known('check', TIMEOUT), ignored({ known: true })].map(rateWith)).toEqual([
    0.5, 0.5, 0.5,
  ]);
  expect([rejected('check'), ignored()].map(rateWith)).toEqual([1, 1]);
});

test('a rate is never rounded to all or nothing', () => {
  expect([0, 0.0001, 0.5, 0.9999, 1, undefined].map((rate) => formatRate(rate))).toEqual([
    '0%',
    '1%',
    '50%',
    '99%',
    '100%',
    '–',
  ]);
  expect(formatRate(0.99999, 1)).toBe('99.9%');
});

test('the funnel counts an example only at the stages that it reached', () => {
  const examples = underRustc(
    passed(),
    rejected('check'),
    failed('codegen'),
    known('verify', TIMEOUT),
    ignored(),
  );
  expect(funnelOf(examples, 'rustc')).toMatchObject([
    { stage: 'check', tally: { passed: 4, failed: 0, known: 0 } },
    { stage: 'codegen', tally: { passed: 2, failed: 1, known: 0 } },
    { stage: 'verify', tally: { passed: 1, failed: 0, known: 1 } },
  ]);
});

test('blockers group by cause, count known failures, and leave out what the book intends', () => {
  const examples = underRustc(
    failed('verify', TIMEOUT),
    failed('check', compileError('E0308', 'rare')),
    failed('codegen', compileError('E0308', 'common')),
    known('check', compileError('E0308', 'common')),
    failed('check', compileError('E0277')),
    rejected('check'),
  );
  const blockers = blockersOf(examples, 'rustc');
  expect(blockers.map(({ name, examples }) => [name, examples.length])).toEqual([
    ['error: E0308', 3],
    ['error: E0277', 1],
    ['timeout', 1],
  ]);
  expect(blockers[0]).toMatchObject({
    known: 1,
    stages: ['check', 'codegen'],
    messages: [{ message: 'error[E0308]: common', count: 2 }, { count: 1 }],
  });
});

test('a blocker that stands for several causes is split', () => {
  const compiled = failed('codegen', {
    kind: 'unexpected-success',
    key: 'compile-fail',
    message: 'compiled',
  });
  const { examples } = resultsOf([
    { results: { rustc: failed('check', compileError('E0658', 'one')) } },
    { results: { rustc: failed('check', compileError('E0658', 'other')) } },
    { tags: 'compile_fail,E0502', results: { rustc: compiled } },
    { tags: 'compile_fail', results: { rustc: compiled } },
  ]);
  expect(blockersOf(examples, 'rustc').map(({ name }) => name)).toEqual([
    'error[E0658]: one',
    'error[E0658]: other',
    'unexpected success: compile-fail',
    'unexpected success: no E0502',
  ]);
});

test.each([
  ['expected identifier, found keyword `unsafe`', 'expected identifier, found keyword `unsafe`'],
  ['cannot find attribute `coverage` in this scope', 'cannot find attribute `coverage` in this scope'],
  ['expected one of `for`, `where`, or `{`, found `x`', 'expected one of `for`, `where`, or `{`, found `…`'],
  ['default values on `struct` fields, found `!`', 'default values on `struct` fields, found `!`'],
  ['there is no argument named `size`', 'there is no argument named `…`'],
])('the key of “%s” keeps only the words of the language', (message, key) => {
  expect(causeOfErrors([{ level: 'error', message }])?.key).toBe(key);
});

test('features rank by the failures that they cause, not by those that they stand beside', () => {
  const lacking = { rustc: failed('check', { kind: 'unsupported', key: 'cause', message: 'no cause' }) };
  const results = resultsOf([
    { features: ['bystander', 'cause'], results: lacking },
    { features: ['cause'], results: { rustc: passed() } },
  ]);
  expect(featureResultsOf(results, ['rustc'])).toMatchObject([
    { name: 'cause', worst: { because: 1, beside: 0 } },
    { name: 'bystander', worst: { because: 0, beside: 1, otherGap: 'cause' } },
  ]);
});

test('otherwise they rank by their worst tool, then by size, and those never run come last', () => {
  const results = resultsOf([
    { features: ['unrun'], results: { a: ignored(), b: ignored() } },
    { features: ['fine', 'half'], results: { a: passed(), b: passed() } },
    { features: ['half', 'large'], results: { a: passed(), b: failed('check') } },
    { features: ['large'], results: { a: passed(), b: failed('check') } },
    { features: ['few'], results: { a: failed('check'), b: passed() } },
  ]);
  expect(featureResultsOf(results, ['a', 'b']).map(({ name, worst }) => `${name} ${worst.tool}`)).toEqual([
    'large b',
    'few a',
    'half b',
    'fine a',
    'unrun a',
  ]);
});

test.each([
  ['book/src', '../listings/a.rs', 'book/listings/a.rs'],
  ['../src', '../../a.rs', '../../a.rs'],
  ['/books/src', 'a.rs', '/books/src/a.rs'],
  ['.', 'a.rs', 'a.rs'],
])('a line included into %s from %s is in %s', (folder, file, path) => {
  const results = resultsOf([{ origins: [{ at: 3, count: 2, file, line: 10 }], results: {} }], {
    books: [{ name: 'Book', source: 'markdown', folder }],
  });
  expect(placeInBook(results, results.examples[0]!, 4)).toEqual({ file: path, line: 11 });
});
