#!/usr/bin/env node
// Every published output of Kani in ../shared/kani-output is read as what it is.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { readCompilation } from '../../dist/tools/kani/compilation.js';
import { readKaniOutput } from '../../dist/tools/kani/output.js';
import { readVerification } from '../../dist/tools/kani/verification.js';
import { readTextDiagnostics } from '../../dist/tools/common/text-diagnostics.js';

const FOLDER = '../shared/kani-output';

/** The status, cause and line of a verifying run, then each harness with its failed checks and covers. */
const verifying =
  (code, file = 'src/lib.rs') =>
  (output) => {
    const { verdict, harnesses } = readVerification({ output, code }, file, false);
    const each = harnesses.map(({ verdict, checks = [] }) =>
      [verdict, ...checks.map(({ status }) => status)].join(' '),
    );
    return [summary(verdict), ...each].join('; ');
  };

const compiling = (output) =>
  summary(readCompilation({ output, code: 1 }, readTextDiagnostics(output, 'src/lib.rs')));

const summary = ({ status, cause, panicked }) =>
  [status, cause?.kind, cause?.key, cause?.line, panicked && 'panicked'].filter(Boolean).join(' ');

/** Some fragments hold too little to judge. What they do hold is read, and they must not pass. */
const fragment = (output) => {
  assert.equal(readVerification({ output, code: 0 }, 'src/main.rs', false).verdict.status, 'crash');
  // A backslash at the end of a line belongs to Kani's test harness.
  const [{ verdict, shouldPanic, counted, checks }] = readKaniOutput(
    output.replaceAll('\\\n', '\n'),
    'src/main.rs',
  ).harnesses;
  const rows = checks.map((check) => `${check.class} ${check.status} ${check.line}`);
  return [verdict, shouldPanic && 'should_panic', counted.failed, ...rows].filter(Boolean).join(' ');
};

const EXPECTED = {
  'assertion-failure-standalone': [
    verifying(1, 'assert_fail.rs'),
    'failure assertion 5 panicked; failed FAILURE',
  ],
  'cbmc-crash.fragment': [verifying(1), 'crash crash CBMC failed with status 139; failed'],
  'compile-error-cargo': [compiling, 'failure compile-error E0308 4'],
  'cover-unreachable.fragment': [fragment, 'cover UNREACHABLE 90'],
  'cover-unsatisfiable': [verifying(0), 'success; proved UNSATISFIABLE'],
  'harness-filter-no-match': [verifying(1), 'crash crash unreadable output'],
  'ice-standalone': [
    compiling,
    'crash crash kani-compiler/src/kani_middle/points_to/points_to_analysis.rs:441',
  ],
  'multi-harness-with-playback': [
    verifying(1),
    'failure assertion 2 panicked; proved; failed FAILURE; failed FAILURE',
  ],
  'no-harness': [verifying(0), 'crash crash no harness'],
  'old-format-correct-harness-reported-failed': [verifying(1), 'crash crash unreadable output'],
  'out-of-memory.fragment': [verifying(1), 'crash out-of-memory; failed'],
  'overflow-failure': [verifying(1), 'failure overflow 2 panicked; failed FAILURE'],
  'should-panic-as-expected.fragment': [fragment, 'SUCCESSFUL should_panic 2'],
  'should-panic-no-panic.fragment': [fragment, 'FAILED should_panic'],
  'should-panic-other-failures.fragment': [fragment, 'FAILED should_panic'],
  'success-covers-satisfied': [verifying(0), 'success; proved SATISFIED SATISFIED'],
  'timeout.fragment': [verifying(1), 'timeout timeout; failed'],
  'unstable-feature-not-enabled.fragment': [
    compiling,
    'failure compile-error Use of unstable feature `async-lib`: experimental async support',
  ],
  'unsupported-construct': [
    verifying(1),
    'unsupported unsupported TerminatorKind::InlineAsm 20; unsupported FAILURE',
  ],
  'unwinding-failure': [verifying(1), 'failure unwinding 3; failed FAILURE'],
};

const names = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.txt'))
  .map((name) => name.slice(0, -'.txt'.length));
assert.deepEqual(names.toSorted(), Object.keys(EXPECTED).sort(), 'each file needs an expectation');
for (const [name, [read, expected]] of Object.entries(EXPECTED)) {
  const actual = read(readFileSync(`${FOLDER}/${name}.txt`, 'utf8'));
  assert.equal(actual, expected, `${name} is read as: ${actual}`);
}
console.log(`${names.length} published outputs of Kani are read as expected.`);
