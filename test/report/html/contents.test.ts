// The page of results that a small run does not give.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { addToHistory } from '../../../src/pipeline/output/history.js';
import { linkTo } from '../../../src/report/html/shared/links.js';
import { changesSince } from '../../../src/results/compare/changes.js';
import {
  browserTest,
  expectTexts,
  openReport,
  seriousAxeFindings,
  takeFaults,
} from '../../helpers/browser.js';
import { Project } from '../../helpers/project.js';
import {
  compileError,
  failed,
  HOSTILE,
  HOSTILE_SHOWN,
  passed,
  resultsFullOf,
  resultsOf,
  reportsOf,
} from '../../helpers/results.js';

const FIRST = linkTo('example', {}, 'Book/Chapter/1');

browserTest('text from books and programs stays text in every view', async () => {
  const results = resultsFullOf(HOSTILE);
  const folder = await reportsOf(results);
  const page = await openReport(folder);
  for (const view of ['features', 'overview', 'gaps', 'blockers']) {
    await page.evaluate(`location.hash = '${view}'`);
    await page.locator(`#${view} h1`).waitFor();
    expect(await page.locator(`#${view}`).textContent()).toContain(HOSTILE_SHOWN);
  }
  await page.locator('#blockers .blockers p a').click();
  await expectTexts(page, '#matches', ['2 examples']);
  await page.locator('select[name=in]').selectOption({ index: 1 });
  await page.locator('select[name=feature]').selectOption({ index: 1 });
  await page.locator('.example').first().click();
  await expectTexts(page, '.code-line', [HOSTILE_SHOWN]);
  await expectTexts(page, '.steps small', ['1 of 2']);
  expect(await page.locator('.output').textContent()).toBe(HOSTILE_SHOWN);
  expect(await page.locator('img, #published').count()).toBe(0);

  const unscripted = await openReport(folder, '', { javaScriptEnabled: false });
  expect(await unscripted.locator('#tree').textContent()).toContain(HOSTILE_SHOWN);
  expect(await unscripted.locator('img').count()).toBe(0);
});

browserTest("results with only the contract's fixed fields give every view", async () => {
  const harnesses = [{ name: 'sum', verdict: 'failed', replay: '01' }];
  const results = resultsOf([
    { results: { kani: { ...failed('verify', undefined, { status: 'timeout' }), harnesses } } },
  ]);
  const page = await openReport(await reportsOf(results), FIRST);
  await expectTexts(page, '.cause b', ['timeout at verify']);
  await expectTexts(page, '.harness .command code', [
    'bookrunner run --tool kani --filter Book/Chapter/1 --replay 01',
  ]);
  await page.getByRole('link', { name: 'all with this cause' }).click();
  await expectTexts(page, '.example .name', ['line 1 failed timeout at verify']);
  expect(await page.locator('main').textContent()).not.toMatch(/undefined|NaN|null/);
});

browserTest('a large outline draws a chapter when it is opened, and loads any example', async () => {
  const examples = Array.from({ length: 230 }, (_, index) => ({
    id: `Book/Part ${Math.floor(index / 10)}/${index + 1}`,
    source: `let n = ${index + 1};\n`,
    results: { rustc: passed() },
  }));
  const page = await openReport(await reportsOf(resultsOf(examples)), '#outline');
  expect(await page.locator('.example').count()).toBe(0);
  await page.getByText('Part 21', { exact: true }).click();
  await page.getByRole('link', { name: 'line 220' }).click();
  await expectTexts(page, '.code-line', ['let n = 220;']);
  await page.keyboard.press('j');
  await expectTexts(page, '.code-line', ['let n = 221;']);
  await page.keyboard.press('Escape');
  await expectTexts(page, '.example:focus .line', ['line 221']);
  await page.getByRole('button', { name: 'Expand all' }).click();
  expect(await page.locator('.example').count()).toBe(230);
});

browserTest('harnesses show their verdicts, values, covers, conditions and replay', async () => {
  const values = [{ name: 'a', type: 'u8', value: '255' }];
  const checks = [
    { class: 'assertion', status: 'FAILURE', description: 'overflow', values, replay: 'ff' },
    { class: 'cover', status: 'UNSATISFIABLE', description: 'a is 3' },
  ];
  const conditions = [{ name: 'fail_uncoverable', status: 'FAILURE', reason: 'a cover is not satisfied' }];
  const results = resultsOf([
    {
      results: {
        rustc: {
          ...failed('verify'),
          harnesses: [{ name: 'sum', verdict: 'failed', replay: 'ff', checks, conditions }],
        },
      },
    },
    {
      results: {
        rustc: passed({ harnesses: [{ name: 'none', verdict: 'vacuous', warnings: ['nothing ran'] }] }),
      },
    },
    { results: { rustc: passed({ harnesses: [{ name: 'wide', verdict: 'tested' }] }) } },
  ]);
  const page = await openReport(await reportsOf(results), FIRST);
  await expectTexts(page, '.harness', [
    'failed sum FAILURE overflow a: u8 = 255 Replay this execution: ' +
      'bookrunner run --tool rustc --filter Book/Chapter/1 --replay ff Copy ' +
      'cover UNSATISFIABLE a is 3 FAILURE fail_uncoverable: a cover is not satisfied',
  ]);
  expect(await seriousAxeFindings(page)).toEqual([]);
  await page.getByRole('link', { name: 'Overview' }).click();
  await expectTexts(page, '.extra a', ['1 tested', '1 vacuous', '1 failed']);
  await page.getByText('1 vacuous').click();
  await page.getByRole('link', { name: 'line 2 vacuous' }).click();
  await expectTexts(page, '.harness', ['vacuous none warning nothing ran']);
});

browserTest('unreached regions are marked, and coverage rolls up the outline', async () => {
  const covered = (reached: number, regions: object[]) => {
    const ratio = { covered: reached, total: 2 };
    const recordings = [{ functions: [{ name: 'main', regions }] }];
    return passed({
      coverage: { recordings, totals: { functions: ratio, lines: ratio, regions: ratio }, note: 'a caveat' },
    });
  };
  const regions = [
    { start: [1, 1], end: [1, 12], count: 1 },
    { start: [1, 16], end: [1, 23], count: 0 },
  ];
  const results = resultsOf([
    { source: 'first("é") || never();\n', results: { rustc: covered(1, regions) } },
    { source: '\n', results: { rustc: covered(2, []) } },
  ]);
  const page = await openReport(await reportsOf(results), '#outline');
  await expectTexts(page, '#tree .reached', ['75%', '75%', '50%', '100%']);
  await page.locator('.example').first().click();
  await expectTexts(page, '.part .quiet', ['a caveat']);
  expect((await page.locator('.code mark').allTextContents()).join('')).toBe('never()');
  expect(await seriousAxeFindings(page)).toEqual([]);
});

browserTest('changes since the baseline come first, and lead to their examples', async () => {
  const runOf = (...all: object[]) =>
    resultsOf(all.map((rustc, index) => ({ fingerprint: `code${index}`, results: { rustc } })));
  const broken = failed('check', compileError('E0308'));
  const results = runOf(broken, passed(), broken);
  results.changes = changesSince({ name: 'old.json', results: runOf(passed(), broken, broken) }, results);
  const page = await openReport(await reportsOf(results));
  expect(await page.locator('#overview h2').first().innerText()).toBe('Changes since old.json');
  await expectTexts(page, '.changes h3', ['Newly failing 1', 'Newly passing 1']);
  await expectTexts(page, '.changes li', [
    'Book/Chapter/1 regression rustc: passed → failed at check error[E0308]: no',
  ]);
  expect(await seriousAxeFindings(page)).toEqual([]);
  await page.getByRole('link', { name: 'Book/Chapter/1' }).click();
  await expectTexts(page, '.steps small', ['1 of 1']);
});

browserTest('a history is drawn without JavaScript, and leads to the examples that flip', async () => {
  const history = new Project().folder;
  const place = { heading: 'Callbacks', url: 'https://example.org/ffi.html#callbacks' };
  const runs = [failed('check'), passed(), failed('check')].map((rustc, index) =>
    addToHistory(resultsOf([{ ...place, results: { rustc } }, { results: { rustc: passed() } }]), {
      history,
      label: `v${index}`,
    }),
  );
  const folder = await reportsOf(runs[2]);
  const unscripted = await openReport(folder, '', { javaScriptEnabled: false });
  expect(await unscripted.locator('.plot polyline').getAttribute('points')).toBe(
    '0.00,100.00 50.00,0.00 100.00,100.00',
  );
  expect(await unscripted.locator('.plot text').allTextContents()).toEqual(['50%', '75%', '100%']);

  const page = await openReport(folder);
  expect(await seriousAxeFindings(page)).toEqual([]);
  await page.locator('.history .key a').click();
  await expectTexts(page, '.example .name', ['line 1 Callbacks flips failure at check']);
  await page.locator('.example').click();
  await expectTexts(page, 'h1', ['Callbacks']);
  await expectTexts(page, '.trend p', [
    'Fails since v2. flips Its outcome changed 2 times. It passed in 1 of its last 3 runs.',
  ]);
  expect(await page.locator('#published').getAttribute('href')).toBe(place.url);
});

browserTest('a partial run, a shard and a missing data file are each said', async () => {
  const more = { partial: true, shard: { index: 2, count: 3 } };
  const folder = await reportsOf(resultsOf([{ results: { rustc: passed() } }], more));
  rmSync(join(folder, 'html/examples-0.js'));
  await expectTexts(await openReport(folder, FIRST), '.notice', [
    expect.stringMatching(/^Partial: /),
    expect.stringMatching(/^Shard 2 of 3: /),
    'html/examples-0.js is missing: keep the html folder beside index.html.',
  ]);
  expect(takeFaults()).toEqual([expect.stringContaining('ERR_FILE_NOT_FOUND')]);
});
