#!/usr/bin/env node
// Under rustc 1.63, each of the ten largest gaps of the four books is something that this compiler lacks,
// and the features that only stand beside those are not blamed. Given a results.json, it runs no book.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { readResults, runBooks } from '../../dist/index.js';

const TOOL = 'rustc-1.63';
const BOOKS = ['reference', 'nomicon', 'unstable-book', 'rust-by-example'];
const BYSTANDERS = ['const functions', '128-bit integers', 'transmute', 'panics'];

/** For each gap, a crate that has nothing else new in it. */
const PROBES = {
  'unsafe extern blocks': 'unsafe extern "C" {}',
  'unsafe attributes': '#[unsafe(no_mangle)] fn f() {}',
  'raw borrows': 'fn f(a: u8) { &raw const a; }',
  'feature(const_mut_refs)': 'const fn f(a: &mut u8) {}',
  'feature(coroutine_trait)': '#![feature(coroutine_trait)] use std::ops::Coroutine;',
  'generic associated types': "trait T { type A<'a>; }",
  'const blocks': 'fn f() -> u8 { const { 1 } }',
  'if let guards': 'fn f(a: Option<u8>) { match a { b if let Some(_) = b => {} _ => {} } }',
  'crash: compiler/rustc_mir_build/src/build/matches/mod.rs:1853':
    'fn f(a: &&[u8]) { || match **a { [] => (), _ => () }; }',
  'feature(pin_macro)': 'use std::pin::pin;',
};

const scratch = mkdtempSync(join(tmpdir(), 'bookrunner-gaps-'));
const accepts = (compiler, input) =>
  !execaSync(compiler, ['-', '--edition=2021', '--crate-type=lib', '--emit=metadata', '--out-dir', scratch], {
    input,
    env: { RUSTC_BOOTSTRAP: '1' },
    reject: false,
  }).failed;

try {
  const books = BOOKS.map((name) => `../shared/books/${name}`);
  const results = process.argv[2]
    ? readResults(process.argv[2])
    : await runBooks({ books, tools: [TOOL], out: scratch });
  const gaps = results.gaps[TOOL];
  assert(gaps.length >= 10, 'there are fewer than ten gaps');
  for (const { name, examples } of gaps.slice(0, 10)) {
    console.log(`${String(examples.length).padStart(4)}  ${name}`);
    assert(PROBES[name], `no probe shows that ${TOOL} lacks this`);
    assert(accepts('rustc', PROBES[name]), 'rustc rejects the probe');
    assert(!accepts('/usr/bin/rustc', PROBES[name]), `${TOOL} accepts the probe`);
  }
  for (const feature of BYSTANDERS) {
    assert(
      results.examples.some(({ features }) => features.includes(feature)),
      `no example uses ${feature}`,
    );
    const blamed = gaps.find(({ name }) => name === feature)?.examples.length ?? 0;
    console.log(`${String(blamed).padStart(4)}  ${feature}, a bystander`);
    assert(blamed <= 1);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
