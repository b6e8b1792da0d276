#!/usr/bin/env node
// The Rustonomicon goes through the Kani adapter and the stand-in, which compiles with the flags that Kani injects.
// An example may fail only for a reason that lies in how Kani builds it. No real Kani runs.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** The keys of causes that are Kani's own doing. */
const KANIS_OWN = ['no_std with a lang item or a panic handler'];

const scratch = mkdtempSync(join(tmpdir(), 'kani-stand-in-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const config = join(scratch, 'bookrunner.toml');
const program = JSON.stringify(resolve('test/tools/kani/stand-in.js'));
writeFileSync(
  config,
  `[tools.kani]\nprogram = ${program}\nenv = { KANI_HOME = ${JSON.stringify(scratch)} }\n`,
);

const out = join(scratch, 'reports');
const args = ['../shared/books/nomicon', '--tool', 'kani', '--config', config, '--no-cache', '--out', out];
const run = spawnSync('node', ['dist/bin/bookrunner.js', ...args], {
  stdio: ['ignore', 'ignore', 'inherit'],
});
assert.ok(run.status === 0 || run.status === 1, `bookrunner exited with ${run.status}`);

const { examples } = JSON.parse(readFileSync(join(out, 'results.json'), 'utf8'));
const withOutcome = (outcome) => examples.filter(({ results }) => results.kani.outcome === outcome);
const [passed, failed] = [withOutcome('passed'), withOutcome('failed')];
assert.deepEqual(
  failed
    .filter(({ results }) => !KANIS_OWN.includes(results.kani.cause.key))
    .map(({ id, results }) => `${id}: ${results.kani.cause.message}`),
  [],
);
assert.ok(
  passed.some(({ results }) => results.kani.stages.at(-1).stage === 'verify'),
  'nothing was verified',
);
console.log(`${passed.length} examples pass, and ${failed.length} fail by what Kani injects.`);
