// npm run bench:projects -- 'FOLDER FLAGS...' ...
// Times `cargo bookrunner` beside `cargo test --doc` as CI has them: after `cargo test --no-run`, with no cached result.
import { basename, join, resolve } from 'node:path';
import { Command } from 'commander';
import { addPackageOptions, packageOptions } from '../dist/cli/options/packages.js';
import { splitWords } from '../dist/support/shell-words.js';
import { openPackageBook } from '../scripts/cargo.js';
import { medianOf, runBenchmark, tally } from './measure.js';

// A short run is repeated, and its median counts.
const ROUNDS = 3;
const SHORT_SECONDS = 10;

async function repeated(run) {
  const runs = [await run()];
  while (runs.length < ROUNDS && runs[0].seconds < SHORT_SECONDS) runs.push(await run());
  if (runs.some(({ hasBuilt }) => hasBuilt))
    throw new Error('a crate was compiled after `cargo test --no-run`');
  return medianOf(runs);
}

const listOf = ({ verdicts }) => verdicts.map(({ place, outcome }) => `${place} ${outcome}`).sort();

async function compare(project, scratch) {
  const command = addPackageOptions(new Command().argument('<folder>')).parse(splitWords(project), {
    from: 'user',
  });
  const folder = resolve(command.args[0]);
  const book = await openPackageBook(join(folder, 'Cargo.toml'), packageOptions(command.opts()), scratch);
  await book.buildTests();
  const theirs = await repeated(() => book.runCargo());
  const ours = await repeated(() => book.runBookrunner({ isCold: true }));

  const agree = listOf(theirs).join() === listOf(ours).join() && theirs.hasFailed === ours.hasFailed;
  if (!agree) process.exitCode = 1;
  const outcomes = tally(ours.verdicts.map(({ outcome }) => outcome));
  console.log(`${basename(folder)}: ${outcomes}; ${agree ? 'as under Cargo' : 'NOT as under Cargo'}`);
  for (const [label, key] of [
    ['wall', 'seconds'],
    ['CPU', 'cpuSeconds'],
  ]) {
    const [a, b] = [theirs[key], ours[key]];
    console.log(
      `  ${label.padEnd(5)}Cargo ${a.toFixed(1)} s, bookrunner ${b.toFixed(1)} s, ${(a / b).toFixed(2)}×`,
    );
  }
}

await runBenchmark(
  async (projects, scratch) => {
    if (projects.length === 0) throw new Error("give each project as one argument: 'FOLDER FLAGS...'");
    for (const project of projects) await compare(project, scratch);
  },
  { needsBooks: false },
);
