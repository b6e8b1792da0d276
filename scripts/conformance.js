// npm run conformance -- [--verdicts FILE.tsv] BOOK...
// Compares our examples and outcomes with the installed rustdoc's, or with recorded verdicts.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { runBooks } from '../dist/index.js';
import { loadProject } from '../dist/pipeline/load.js';
import { runRustdoc } from './rustdoc.js';

/** Rows of `book, file, line, outcome`, where `book` is the name of the book's folder. */
function recordedVerdicts(tsv, path) {
  const rows = readFileSync(tsv, 'utf8').trim().split('\n').slice(1);
  return rows
    .map((row) => row.split('\t'))
    .filter(([book]) => book === basename(path))
    .map(([, file, line, outcome]) => ({ file, line, outcome }));
}

/** By place. Several examples share one where an include brought them. */
function outcomesByPlace(verdicts) {
  const outcomes = new Map();
  for (const { file, line, outcome } of verdicts) {
    outcomes.set(`${file}:${line}`, [...(outcomes.get(`${file}:${line}`) ?? []), outcome]);
  }
  return outcomes;
}

async function compare(path, tsv, scratch) {
  // rustdoc knows nothing of props, so the empty scratch folder stands in for them.
  const options = { books: [path], configs: scratch, out: join(scratch, 'out'), cache: false };
  const [book] = (await loadProject(options)).books;
  const { examples } = await runBooks(options);
  const ours = outcomesByPlace(examples.map((example) => ({ ...example, ...example.results.rustc })));
  const theirs = outcomesByPlace(tsv ? recordedVerdicts(tsv, path) : (await runRustdoc(book)).verdicts);

  const tally = { agreed: 0, differed: 0 };
  for (const place of new Set([...ours.keys(), ...theirs.keys()])) {
    const [our, their] = [ours, theirs].map((outcomes) => outcomes.get(place)?.join(', ') ?? 'no example');
    if (our === their) {
      tally.agreed += ours.get(place).length;
    } else {
      tally.differed++;
      console.log(`${book.name}: ${place}: bookrunner ${our}, rustdoc ${their}`);
    }
  }
  console.log(`${book.name}: ${tally.agreed} agree, ${tally.differed} differ`);
  return tally;
}

const scratch = mkdtempSync(join(tmpdir(), 'conformance-'));
try {
  const { values, positionals } = parseArgs({
    options: { verdicts: { type: 'string' } },
    allowPositionals: true,
  });
  if (positionals.length === 0)
    throw new Error('usage: npm run conformance -- [--verdicts FILE.tsv] BOOK...');
  const tallies = [];
  for (const path of positionals) tallies.push(await compare(path, values.verdicts, scratch));
  const [agreed, differed] = ['agreed', 'differed'].map((key) =>
    tallies.reduce((sum, tally) => sum + tally[key], 0),
  );
  console.log(`Total: ${agreed} agree, ${differed} differ`);
  process.exitCode = differed > 0 ? 1 : 0;
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
