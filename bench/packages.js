// npm run bench, without a book: times bookrunner beside `cargo test --doc` on examples that use a package.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { cacheFolder } from '../dist/cache/cache.js';
import { openPackageBook } from '../scripts/cargo.js';
import { GUIDES, writePackageBook } from '../scripts/package-book.js';
import { medianOf, medianRun, tally } from './measure.js';

const CASES = [
  { title: '200 examples that use crates', guide: 'long', edition: '2021', rounds: 3 },
  { title: '200 examples that use crates', guide: 'long', edition: '2024', rounds: 3 },
  {
    title: '200 examples of two lines',
    guide: 'twoLines',
    edition: '2024',
    rounds: 5,
    hasDependencies: false,
  },
];

// Always the same folder, so that the dependencies stay built.
const FOLDER = `${cacheFolder()}-package-book`;

export async function comparePackages(scratch) {
  mkdirSync(FOLDER, { recursive: true });
  for (const { title, guide, edition, rounds, hasDependencies } of CASES) {
    writePackageBook(FOLDER, edition, GUIDES[guide], { hasDependencies });
    await execa('cargo', ['fetch'], { cwd: FOLDER });
    const book = await openPackageBook(join(FOLDER, 'guide.md'), { manifestPath: FOLDER }, scratch);
    const [theirs, ours] = [[], []];
    for (let round = 0; round < rounds; round++) {
      theirs.push(await book.runCargo());
      ours.push(await book.runBookrunner({ isCold: true }));
    }
    if (theirs.some(({ hasBuilt }) => hasBuilt))
      throw new Error('Cargo had to build, so its time is not that of the examples');
    const rows = {
      'cargo test --doc': medianOf(theirs),
      'bookrunner, empty result cache': medianOf(ours),
      'bookrunner, nothing changed': await medianRun(5, () => book.runBookrunner({ isCold: false })),
    };
    console.log(`${title}, edition ${edition}`);
    for (const [label, { seconds, verdicts }] of Object.entries(rows)) {
      const ratio = `${(medianOf(theirs).seconds / seconds).toFixed(2)}×`;
      const outcomes = tally(verdicts.map(({ outcome }) => outcome));
      console.log(
        `  ${label.padEnd(42)}${seconds.toFixed(2).padStart(7)} s${ratio.padStart(9)}   ${outcomes}`,
      );
    }
  }
}
