// npm run conformance -- [--verdicts FILE.tsv] [--no-batch] [CARGO'S FLAGS] BOOK...
// Compares our examples and outcomes with the installed rustdoc's, or with recorded verdicts. For a Cargo.toml, and
// for Markdown that the library of a manifest includes, the judge is `cargo test --doc`.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Command } from 'commander';
import { tally } from '../bench/measure.js';
import { addPackageOptions, packageOptions } from '../dist/cli/options/packages.js';
import { runBooks } from '../dist/index.js';
import { loadProject } from '../dist/pipeline/load.js';
import { openPackageBook } from './cargo.js';
import { runRustdoc } from './rustdoc.js';

/** Rows of `book, file, line, outcome`, where `book` is the name of the book's folder. */
function recordedVerdicts(tsv, path) {
  const rows = readFileSync(tsv, 'utf8').trim().split('\n').slice(1);
  return rows
    .map((row) => row.split('\t'))
    .filter(([book]) => book === basename(path))
    .map(([, file, line, outcome]) => ({ file, line, outcome }));
}

/** Several examples share a place where an include or a macro brought them. */
function outcomesByPlace(verdicts) {
  const outcomes = new Map();
  for (const { file, line, place = `${file}:${line}`, outcome } of verdicts) {
    outcomes.set(place, [...(outcomes.get(place) ?? []), outcome]);
  }
  return outcomes;
}

async function runBesideRustdoc(path, flags, scratch) {
  // rustdoc knows nothing of props, so the empty scratch folder stands in for them.
  const options = { books: [path], configs: scratch, out: join(scratch, 'out'), cache: false };
  const [book] = (await loadProject(options)).books;
  const { examples } = await runBooks({ ...options, batch: flags.batch });
  return {
    name: book.name,
    judge: 'rustdoc',
    ours: examples.map((example) => ({ ...example, ...example.results.rustc })),
    theirs: flags.verdicts ? recordedVerdicts(flags.verdicts, path) : (await runRustdoc(book)).verdicts,
  };
}

async function runBesideCargo(path, flags, scratch) {
  const book = await openPackageBook(path, packageOptions(flags), scratch);
  const theirs = await book.runCargo();
  const run = (isCold) => book.runBookrunner({ isCold, flags: flags.batch ? [] : ['--no-batch'] });
  const [cold, cached] = [await run(true), await run(false)];
  if (JSON.stringify(cold.verdicts) !== JSON.stringify(cached.verdicts))
    throw new Error(`a second run of ${path} differs`);
  const [a, b, c] = [theirs, cold, cached].map(({ seconds }) => seconds.toFixed(2));
  // Cargo reports the examples of one line in any order.
  const sorted = ({ verdicts }) => verdicts.toSorted((a, b) => a.outcome.localeCompare(b.outcome));
  return {
    name: book.name,
    judge: 'Cargo',
    ours: sorted(cold),
    theirs: sorted(theirs),
    note: ` (${tally(cold.verdicts.map(({ outcome }) => outcome))}; Cargo ${a} s${theirs.hasBuilt ? ' with a build' : ''}, bookrunner ${b} s, again ${c} s)`,
  };
}

async function compare(path, flags, scratch) {
  const hasPackage = basename(path) === 'Cargo.toml' || flags.manifestPath !== undefined;
  const {
    name,
    judge,
    note = '',
    ...runs
  } = await (hasPackage ? runBesideCargo : runBesideRustdoc)(path, flags, scratch);
  const [ours, theirs] = [runs.ours, runs.theirs].map(outcomesByPlace);

  const counts = { agreed: 0, differed: 0 };
  for (const place of new Set([...ours.keys(), ...theirs.keys()])) {
    const [our, their] = [ours, theirs].map((outcomes) => outcomes.get(place)?.join(', ') ?? 'no example');
    if (our === their) {
      counts.agreed += ours.get(place).length;
    } else {
      counts.differed++;
      console.log(`${name}: ${place}: bookrunner ${our}, ${judge} ${their}`);
    }
  }
  console.log(`${name}: ${counts.agreed} agree, ${counts.differed} differ${note}`);
  return counts;
}

const command = addPackageOptions(new Command('npm run conformance --'))
  .argument('<book...>')
  .option('--verdicts <file>', "recorded verdicts, in place of rustdoc's")
  .option('--no-batch', 'compile each example alone')
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const scratch = mkdtempSync(join(tmpdir(), 'conformance-'));
try {
  const tallies = [];
  for (const path of command.args) tallies.push(await compare(path, command.opts(), scratch));
  const [agreed, differed] = ['agreed', 'differed'].map((key) =>
    tallies.reduce((sum, counts) => sum + counts[key], 0),
  );
  console.log(`Total: ${agreed} agree, ${differed} differ`);
  process.exitCode = differed > 0 ? 1 : 0;
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
