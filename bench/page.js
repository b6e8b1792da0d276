// npm run bench:page -- RESULTS
// Repeats the examples of a run until there are 13,000, and times the HTML report in Chromium.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publish } from '../dist/pipeline/output/folder.js';
import { reportFiles } from '../dist/report/files.js';
import { linkTo } from '../dist/report/html/shared/links.js';
import { findGaps } from '../dist/results/rankings/gaps.js';
import { readResults } from '../dist/results/read.js';
import { launchChromium } from '../scripts/chromium.js';
import { medianRun } from './measure.js';

const EXAMPLES = 13_000;
const RUNS = 3;

function repeated(results) {
  const copies = Array.from(
    { length: Math.ceil(EXAMPLES / results.examples.length) },
    (_, copy) => `${copy} `,
  );
  const large = {
    ...results,
    books: copies.flatMap((copy) => results.books.map((book) => ({ ...book, name: copy + book.name }))),
    examples: copies.flatMap((copy) =>
      results.examples.map((example) => ({ ...example, id: copy + example.id, book: copy + example.book })),
    ),
  };
  return { ...large, gaps: findGaps(large) };
}

async function timed(action) {
  const start = performance.now();
  await action();
  return { seconds: (performance.now() - start) / 1000 };
}

/** From asking for the page, in a new browser context, until `selector` is there and a frame is drawn. */
async function timeToShow(browser, url, selector) {
  const page = await browser.newPage();
  const run = await timed(async () => {
    await page.goto(url);
    await page.waitForFunction(
      `document.querySelector('[aria-current]') && document.querySelector('${selector}')`,
    );
    await page.evaluate('new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)))');
  });
  await page.close();
  return run;
}

async function benchmark(file, out) {
  if (!file) throw new Error('give a results.json');
  const print = (label, { seconds }) => console.log(`${label.padEnd(44)}${seconds.toFixed(2)} s`);
  const results = readResults(file);
  const large = repeated(results);
  console.log(
    `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, ${results.tools.length} tools`,
  );
  print(
    `make every report, ${results.examples.length} examples`,
    await timed(() => [...reportFiles(results, out)]),
  );
  let files;
  print(
    `make every report, ${large.examples.length} examples`,
    await timed(() => (files = [...reportFiles(large, out)])),
  );
  await publish(out, files);

  const browser = await launchChromium();
  try {
    const url = pathToFileURL(join(out, 'index.html')).href;
    for (const [label, link, selector] of [
      ['open the overview', linkTo('overview'), '.tool'],
      ['open the outline', linkTo('outline'), '#tree .row'],
      ['open a search of all the code', linkTo('outline', { q: 'let' }), '#tree .example'],
      ['open the last example', linkTo('example', {}, large.examples.at(-1).id), '.result'],
    ]) {
      print(label, await medianRun(RUNS, () => timeToShow(browser, url + link, selector)));
    }
  } finally {
    await browser.close();
  }
}

const out = mkdtempSync(join(tmpdir(), 'bookrunner-bench-'));
try {
  await benchmark(process.argv[2], out);
} catch (error) {
  console.error(`error: ${error.message}`);
  process.exitCode = 2;
} finally {
  rmSync(out, { recursive: true, force: true });
}
