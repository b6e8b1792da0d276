// A cold `bookrunner std --sandbox`, against rustdoc on a random sample of the same examples, one crate each.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { hashOf } from '../dist/support/hash.js';
import { runBenchmark, tally, timeRun } from './measure.js';

const SAMPLE_SIZE = 300;
const FENCE = '`'.repeat(8);

await runBenchmark(
  async (flags, scratch) => {
    const cold = await timeRun(scratch, ['std', '--sandbox', ...flags]);
    console.log(
      `bookrunner: ${cold.seconds.toFixed(1)} s, ${cold.megabytes.toFixed(0)} MB; ${tally(cold.outcomes)}`,
    );

    const { examples } = JSON.parse(readFileSync(join(scratch, 'reports/results.json'), 'utf8'));
    const run = examples.filter(({ results }) => results.rustc.outcome !== 'ignored');
    // The order of the hashes is random, and the same each time.
    const sample = run.toSorted((a, b) => hashOf(a.id).localeCompare(hashOf(b.id))).slice(0, SAMPLE_SIZE);
    writeFileSync(join(scratch, 'sample.md'), sample.map(blockOf).join('\n'));
    const { durationMs, stdout, stderr } = await rustdocOffline(scratch, '--test', 'sample.md');
    const [verdicts] = /\d+ passed; \d+ failed/.exec(stdout) ?? [];
    if (!verdicts) throw new Error(`rustdoc did not run: ${stderr}`);

    const seconds = durationMs / 1000;
    const whole = (seconds * run.length) / sample.length;
    console.log(
      `rustdoc: ${seconds.toFixed(1)} s for ${sample.length} (${verdicts}), so ${whole.toFixed(0)} s for ${run.length}`,
    );
    console.log(`bookrunner is ${(whole / cold.seconds).toFixed(1)}× as fast`);
  },
  { needsBooks: false },
);

/** `standalone_crate` keeps rustdoc from merging it with the others. */
function blockOf({ tags, edition, source }) {
  const code = source.replace(/^(\s*)#(?=[#\s])/gm, '$1##');
  return `${FENCE}rust,standalone_crate,edition${edition},${tags}\n${code}${FENCE}\n`;
}

function rustdocOffline(scratch, ...args) {
  const sandbox = ['--ro-bind', '/', '/', '--dev', '/dev', '--bind', scratch, scratch, '--unshare-net'];
  return execa('bwrap', [...sandbox, 'rustdoc', ...args], {
    cwd: scratch,
    env: { RUSTC_BOOTSTRAP: '1', TMPDIR: scratch },
    stdin: 'ignore',
    reject: false,
  });
}
