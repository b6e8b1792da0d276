#!/usr/bin/env node
// A part of the installed standard library and a small suite, through the real command.
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execaSync } from 'execa';
import { readResults } from '../../dist/index.js';

const CLI = resolve('dist/bin/bookrunner.js');
const TITLE = 'The Rust Standard Library';

/** For each item, the tags of its last example and the last stage that may run. */
const ITEMS = {
  'std/fs/remove_dir_all': ['no_run', 'codegen'],
  'std/net/TcpListener/bind': ['no_run', 'codegen'],
  'std/option/Option/take': ['', 'verify'],
  'std/i32/strict_add': ['should_panic', 'verify'],
  'std/f16/is_nan': ['', 'verify'],
  'std/vec/Vec/push': ['', 'verify'],
  'std/sync/nonpoison/Mutex/new': ['', 'verify'],
  'core/f32/math/floor': ['', 'verify'],
};

const SUITE = {
  'runs.rs': ['mod helper;\nfn main() { assert_eq!(helper::ONE, 1); }', 'passed'],
  'helper.rs': ['pub const ONE: u8 = 1;'],
  'exits.rs': ['//@ run-fail\nfn main() { std::process::exit(2) }', 'passed'],
  'rejected.rs': ['fn main() { let _: u8 = ""; } //~ ERROR mismatched types', 'passed'],
  'accepted.rs': ['fn main() {} //~ ERROR mismatched types', 'failed'],
  'unknown.rs': ['//@ aux-build: other.rs\nfn main() {}', 'ignored'],
};

const scratch = mkdtempSync(join(tmpdir(), 'bookrunner-corpora-'));
const bookrunner = (...args) => execaSync(process.execPath, [CLI, ...args], { cwd: scratch, reject: false });
function run(exitCode, ...args) {
  const exit = bookrunner(...args, '--sandbox');
  assert.equal(exit.exitCode, exitCode, `${exit.stdout}\n${exit.stderr}`);
  return readResults(join(scratch, 'reports/results.json')).examples;
}

try {
  const listed = bookrunner('list', 'std').stdout.split('\n');
  const unknown = listed.filter((line) => line.includes('its tags are unknown'));
  console.log(`std has ${listed.length} examples, and the tags of ${unknown.length} are unknown`);
  assert(listed.length >= 7000 && unknown.length < listed.length / 200);

  const examples = run(0, 'std', ...Object.keys(ITEMS).flatMap((item) => ['--filter', `${TITLE}/${item}/`]));
  for (const [item, expected] of Object.entries(ITEMS)) {
    const { tags, results } = examples.findLast(({ chapters }) => chapters.join('/') === item);
    assert.deepEqual([tags, results.rustc.stages.at(-1).stage], expected, item);
  }
  const gated = examples.find(({ chapters }) => chapters.includes('f16'));
  assert.match(gated.source, /feature\(cfg_target_has_reliable_f16_f128\)/);

  mkdirSync(join(scratch, 'suite'));
  for (const [name, [text]] of Object.entries(SUITE))
    writeFileSync(join(scratch, 'suite', name), `${text}\n`);
  const outcomes = new Map(run(1, 'suite').map(({ file, results }) => [file, results.rustc.outcome]));
  for (const [name, [, outcome]] of Object.entries(SUITE)) assert.equal(outcomes.get(name), outcome, name);
  console.log(`${examples.length} examples of std and ${outcomes.size} files have the right outcome`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
