#!/usr/bin/env node
// The real tools of bookrunner.toml. tree-sitter fails just what it is known to lack in the four books.
// rustfmt, Clippy and valgrind fail nothing in the Rustonomicon. With `--all`, `--reduce` must sort tree-sitter's
// failures by construct.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { runBooks } from '../../dist/index.js';
import { leavesOf } from '../../dist/rust/construct.js';

const BOOKS = ['reference', 'nomicon', 'unstable-book', 'rust-by-example'];
const LACKING = JSON.parse(readFileSync('../shared/cases/tools/tree-sitter-rust-0.24.2.json', 'utf8'));

const reduce = process.argv.includes('--all');
const scratch = mkdtempSync(join(tmpdir(), 'real-tools-'));

function checkReductions(gaps, failures) {
  const overlap = (one, other) => one.examples.some((id) => other.examples.includes(id));
  for (const gap of gaps)
    assert(
      LACKING.filter((construct) => overlap(gap, construct)).length <= 1,
      `${gap.name} mixes constructs`,
    );
  const whole = LACKING.filter((construct) => gaps.filter((gap) => overlap(gap, construct)).length === 1);
  const sizes = failures.map(({ reduced }) => leavesOf(reduced).length).sort((a, b) => a - b);
  console.log(
    `${whole.length} of ${LACKING.length} constructs are one gap; median ${sizes[sizes.length >> 1]} tokens`,
  );
  assert(whole.length >= 14 && sizes[sizes.length >> 1] <= 30);
  for (const { id, reduced } of failures) {
    writeFileSync(join(scratch, 'reduced.rs'), reduced);
    const { stdout } = execaSync('python3', ['examples/tree-sitter-check.py', join(scratch, 'reduced.rs')], {
      reject: false,
    });
    assert.match(stdout, /: error: /, `tree-sitter accepts the reproducer of ${id}`);
  }
}

try {
  execaSync('python3', ['-m', 'venv', join(scratch, 'venv')]);
  execaSync(join(scratch, 'venv/bin/pip'), [
    'install',
    '-q',
    'tree-sitter==0.27.0',
    'tree-sitter-rust==0.24.2',
  ]);
  process.env.PATH = `${join(scratch, 'venv/bin')}:${process.env.PATH}`;
  const out = join(scratch, 'reports');

  const parsed = await runBooks({ books: BOOKS, tools: ['tree-sitter'], reduce, out });
  const failures = parsed.examples
    .map(({ id, results }) => ({ id, ...results['tree-sitter'] }))
    .filter(({ outcome, goal }) => outcome === 'failed' && goal.validity === 'valid');
  assert.deepEqual(failures.map(({ id }) => id).sort(), LACKING.flatMap(({ examples }) => examples).sort());

  console.log(`tree-sitter: ${JSON.stringify(parsed.rates['tree-sitter'])}`);
  if (reduce) checkReductions(parsed.gaps['tree-sitter'], failures);

  const { rates } = await runBooks({ books: ['nomicon'], tools: ['rustfmt', 'clippy', 'valgrind'], out });
  for (const [tool, { valid, invalid }] of Object.entries(rates)) {
    console.log(`${tool}: ${JSON.stringify({ valid, invalid })}`);
    for (const { handled, total } of [valid, invalid]) assert(total > 0 && handled === total);
  }
  assert.equal(Object.keys(rates).length, 3);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
