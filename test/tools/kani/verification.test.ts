import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCompilation } from '../../../src/tools/kani/compilation.js';
import { unwindingHint } from '../../../src/tools/kani/causes.js';
import { readKaniOutput } from '../../../src/tools/kani/output.js';
import { readVerification } from '../../../src/tools/kani/verification.js';
import { readTextDiagnostics } from '../../../src/tools/common/text-diagnostics.js';

type Row = [kind: string, status: string, description: string];

/** A whole run of one harness, as Kani lays it out. */
function runOf(rows: Row[], verdict: string) {
  const checks = rows.map(
    ([kind, status, description], index) =>
      `Check ${index + 1}: <T as a.b>::f.${kind}.${index}\n\t - Status: ${status}\n\t - Description: "${description}"\n` +
      (index % 2 === 0 ? `\t - Location: ../x/example.rs:${index + 1}:9 in function f\n\n` : '\n'),
  );
  const failed = rows.filter(([, status]) => status === 'FAILURE').length;
  const code = Number(verdict.startsWith('FAILED'));
  const output = [
    `Checking harness h...\nSAT checker: instance is UNSATISFIABLE\n\nRESULTS:\n${checks.join('')}`,
    `SUMMARY:\n ** ${failed} of ${rows.length} failed\n\nVERIFICATION:- ${verdict}\n\nManual Harness Summary:`,
    `Complete - ${1 - code} successfully verified harnesses, ${code} failures, 1 total.`,
  ].join('\n');
  return { output, code, seconds: 0 };
}

const verdictOf = (exit: ReturnType<typeof runOf>) => readVerification(exit, 'example.rs', false).verdict;
const PANIC: Row = ['assertion', 'FAILURE', 'explicit panic'];
const HOLDS: Row = ['assertion', 'SUCCESS', 'assertion failed: true'];
const LACKING: Row = ['assertion', 'FAILURE', 'try is not currently supported by Kani.'];
const AS_EXPECTED = 'SUCCESSFUL (encountered one or more panics as expected)';

test.each<[Row, string, string, boolean]>([
  [['assertion', 'FAILURE', '"too big"'], 'failure', 'assertion', true],
  [['assertion', 'FAILURE', 'attempt to multiply with overflow'], 'failure', 'overflow', true],
  [
    ['arithmetic_overflow', 'FAILURE', 'arithmetic overflow on signed addition'],
    'failure',
    'overflow',
    false,
  ],
  [['recursion', 'FAILURE', 'recursion unwinding assertion'], 'failure', 'unwinding', false],
  [['pointer_dereference', 'FAILURE', 'dereference failure: dead object'], 'failure', 'memory-error', false],
  [['assertion', 'FAILURE', 'Function exit() was invoked'], 'failure', 'exit-code', false],
  [
    ['missing_definition', 'FAILURE', 'Function `f` with missing definition is unreachable'],
    'unsupported',
    'unsupported',
    false,
  ],
  [LACKING, 'unsupported', 'unsupported', false],
  [['assertion', 'ERROR', 'anything'], 'crash', 'crash', false],
])('the check %j is a %s by %s', (row, status, kind, panicked) => {
  const verdict = verdictOf(runOf([HOLDS, row], 'FAILED'));
  expect([verdict.status, verdict.cause?.kind, verdict.panicked ?? false]).toEqual([status, kind, panicked]);
});

test("a harness's should_panic holds by panics alone", () => {
  expect(verdictOf(runOf([PANIC], AS_EXPECTED)).status).toBe('success');
  expect(verdictOf(runOf([LACKING], AS_EXPECTED)).status).toBe('unsupported');
  const calm = verdictOf(runOf([HOLDS], 'FAILED (encountered no panics, but at least one was expected)'));
  expect(calm).toMatchObject({ status: 'failure', cause: { key: 'should_panic' }, panicked: undefined });
});

test.each([
  ['CBMC failed\nVERIFICATION:- FAILED\nCBMC timed out. Allow more.', 'timeout', 'timeout'],
  ['CBMC failed\nVERIFICATION:- FAILED\nCBMC appears to have run out of memory.', 'crash', 'out-of-memory'],
  ['Out of memory\n\nCBMC failed with status 6\nVERIFICATION:- FAILED', 'crash', 'out-of-memory'],
  ['CBMC failed with status 11\nVERIFICATION:- FAILED', 'crash', 'crash'],
])('without results, %j is a %s', (text, status, kind) => {
  const verdict = verdictOf({ output: `Checking harness h...\n${text}\n`, code: 1, seconds: 0 });
  expect(verdict).toMatchObject({ status, cause: { kind } });
});

test('a report that disagrees with itself is a crash', () => {
  const passing = runOf([HOLDS], 'SUCCESSFUL');
  expect(verdictOf(passing).status).toBe('success');
  const faulty = [
    { ...passing, code: 1 },
    { ...passing, output: passing.output.replace('- 1 successfully', '- 2 successfully') },
    { ...passing, output: passing.output.replace('** 0 of', '** 1 of') },
    runOf([PANIC], 'SUCCESSFUL'),
    runOf([HOLDS], 'FAILED'),
    runOf([['assertion', 'UNDETERMINED', 'x']], 'SUCCESSFUL'),
    runOf([['assertion', 'PERHAPS', 'x']], 'SUCCESSFUL'),
  ];
  expect(faulty.map((exit) => verdictOf(exit).status)).toEqual(faulty.map(() => 'crash'));
});

test('no report that is cut short passes', () => {
  const { output, ...exit } = runOf([HOLDS, HOLDS], 'SUCCESSFUL');
  for (let length = 0; length < output.length; length++) {
    expect(verdictOf({ ...exit, output: output.slice(0, length) }).status).toBe('crash');
  }
});

test('any description is read back whole, and none can turn a failure into a pass', () => {
  const part = fc.oneof(fc.string(), fc.constantFrom('"', '\n', '\nVERIFICATION:- SUCCESSFUL\n', '\n\n'));
  const description = fc.array(part).map((parts) => parts.join(''));
  fc.assert(
    fc.property(fc.array(description, { minLength: 1 }), (descriptions) => {
      const exit = runOf(
        descriptions.map((text) => ['assertion', 'FAILURE', text]),
        'FAILED',
      );
      expect(readKaniOutput(exit.output, 'example.rs').harnesses[0].checks).toMatchObject(
        descriptions.map((description, index) => ({
          class: 'assertion',
          description,
          line: index % 2 ? undefined : index + 1,
        })),
      );
      expect(verdictOf(exit).status).toBe('failure');
    }),
  );
});

test.each([
  ['error: expected `;`\n --> example.rs:1:2\n', 1, 'failure'],
  ['error: Use of unstable feature `stubbing`: not yet\n', 1, 'failure'],
  ['error: No such file or directory (os error 2)\n', 1, 'crash'],
  ["error: unexpected argument '--typo' found\n", 2, 'crash'],
  ['error[E0308]: mismatched types\n\nKani unexpectedly panicked during compilation.\n', 1, 'crash'],
  ['Some other program\n', 0, 'crash'],
])('compiling, %j with exit code %d is a %s', (output, code, status) => {
  const diagnostics = readTextDiagnostics(output, 'example.rs');
  expect(readCompilation({ output, code, seconds: 0 }, diagnostics).status).toBe(status);
});

test('a timeout gets a bound to try only if a loop had none', () => {
  const hintFor = (output: string) => unwindingHint({ kind: 'timeout', message: '' }, output, 'mine', '');
  expect(hintFor('Unwinding loop f.0 iteration 900\n')).toContain('`// mine-flags: --default-unwind 10`');
  expect(hintFor('Solving with CaDiCaL\n')).toBeUndefined();
});
