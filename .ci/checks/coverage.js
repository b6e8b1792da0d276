#!/usr/bin/env node
// `--coverage` records every example of the four books that runs, and each keeps the outcome it has without.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { measureSources } from '../../dist/coverage/sources.js';
import { sumTotals } from '../../dist/coverage/totals.js';
import { runBooks } from '../../dist/index.js';
import { coverageLines } from '../../dist/report/wording/coverage.js';

const out = mkdtempSync(join(tmpdir(), 'coverage-'));
process.on('exit', () => rmSync(out, { recursive: true, force: true }));
const books = ['reference', 'nomicon', 'unstable-book', 'rust-by-example'].map(
  (name) => `../shared/books/${name}`,
);
const plain = await runBooks({ books, out });
const { examples } = await runBooks({ books, out, coverage: true });
console.log(coverageLines(examples, 'rustc').join('\n'));

const outcomes = (all) => all.map(({ id, results }) => `${id}: ${results.rustc.outcome}`);
assert.deepEqual(outcomes(examples), outcomes(plain.examples));

const ran = examples.filter(({ results }) => results.rustc.stages.at(-1)?.stage === 'verify');
const unrecorded = ran.filter(({ results }) => !results.rustc.coverage?.recordings.length);
assert.deepEqual(outcomes(unrecorded), []);

const { files } = measureSources(
  join(out, 'coverage/rustc_kanimap.json'),
  join(out, 'coverage/rustc_kanicov.json'),
);
assert.deepEqual(
  sumTotals(files.map(({ totals }) => totals)),
  sumTotals(ran.map(({ results }) => results.rustc.coverage.totals)),
);
