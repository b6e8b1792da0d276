// The page of a real run, under rustc and under a rustc that forbids unsafe code.
import { execa } from 'execa';
import type { Page } from 'playwright-core';
import { beforeAll, describe, expect } from 'vitest';
import { browserTest, expectTexts, openReport, seriousAxeFindings } from '../../helpers/browser.js';
import { block, mdBook, Project } from '../../helpers/project.js';

const project = new Project({
  ...mdBook({
    Closures:
      block('let double = |x: u8| x * 2;\nassert_eq!(double(2), 4);') +
      block('let n: u8 = "";', 'compile_fail'),
    Pointers:
      block('unsafe { (&1 as *const i32).read() };') +
      block('unsafe { String::from_utf8_unchecked(vec![]) };'),
    Included: block('# let limit = 3;\n{{#include part.rs}}'),
    Excused: block('panic!("not yet");') + block('pseudo code', 'ignore'),
  }),
  'src/part.rs': '// The second line panics.\nassert!(limit > 5, "too low");\n',
  'configs/books/Book/Excused/1.props': '// verify-fail\n// reason: it is a draft\n',
  'bookrunner.toml': '[tools.safe]\nextends = "rustc"\nflags = ["-Funsafe-code"]\n',
});
const open = (hash?: string, options?: object) => openReport(project.path('reports'), hash, options);
const INCLUDED = '#example?id=Book%2FIncluded%2F1';

const expectListed = async (page: Page, places: string[]) => {
  const listed = () => page.locator('.example .line').evaluateAll((all) => all.map((line) => line.title));
  await expect.poll(listed, { timeout: 30_000, interval: 20 }).toEqual(places);
};

beforeAll(async () => {
  const run = await project.run('.', '--tool', 'rustc', '--tool', 'safe');
  expect(run.exitCode, run.all).toBe(1);
});

browserTest(
  'the overview keeps known failures out of the passes, and its counts lead to the examples',
  async () => {
    const page = await open();
    await expectTexts(page, '.tool .headline b', ['60.0%', '100%', '20.0%', '100%']);
    await expectTexts(page, '.tool .counts', [
      '4 passed 1 known to fail 1 failed 1 ignored',
      '2 passed 1 known to fail 3 failed 1 ignored',
    ]);
    await expectTexts(page, '.tool:last-child .funnel li', ['check 4/6 −2', 'codegen 3/3', 'verify 1/3 −2']);
    await page.locator('.tool').getByText('3 failed').click();
    await expectListed(page, ['pointers.md:1', 'pointers.md:4', 'included.md:1']);
  },
);

browserTest(
  'features are listed worst first, for all tools or for one, and gaps and blockers largest first',
  async () => {
    const page = await open('#features');
    const names = page.locator('.features tbody th a');
    expect(await names.first().innerText()).toBe('unsafe');
    await expectTexts(page, '.features tbody tr:first-child .rate', ['2/2 pass', '2 because 0/2 pass']);
    await page.getByRole('link', { name: 'rustc', exact: true }).click();
    await expectTexts(page, '.features tbody tr:first-child th a', ['panics']);

    await page.getByRole('link', { name: 'Gaps', exact: true }).click();
    await expectTexts(page, '.gaps p a', ['unsafe']);
    await expectTexts(page, '.gaps .evidence', [
      'Evidence: it is at the line that the tool blames; 0 of 2 examples with it passed.',
    ]);
    await expectTexts(page, '.gaps .excerpt .failed', ['unsafe { (&1 as *const i32).read() };']);
    await page.locator('#gaps .book-faults a').last().click();
    await expectListed(page, ['included.md:1', 'excused.md:1']);

    await page.getByRole('link', { name: 'Blockers' }).click();
    await expectTexts(page, '.blockers .meter b', ['2', '2', '2']);
    await page.getByRole('link', { name: 'error: unsafe_code' }).click();
    await expectListed(page, ['pointers.md:1', 'pointers.md:4']);
  },
);

browserTest('search looks in titles, code and errors, and is kept in the URL', async () => {
  const page = await open();
  const search = page.getByRole('searchbox');
  await search.fill('FROM_UTF8');
  await expectListed(page, ['pointers.md:4']);
  await search.fill('included "too low"');
  await expectListed(page, ['included.md:1']);
  await page.reload();
  await expectListed(page, ['included.md:1']);
  expect(await search.inputValue()).toBe('included "too low"');
  await search.fill('fn main');
  await expectTexts(page, '#tree', ['No example matches.']);
  await page.goBack();
  await expectTexts(page, 'h1', ['7 examples from Book']);
});

browserTest('filters combine, hold of one tool at a time, and are kept in the URL', async () => {
  const page = await open('#outline');
  const choose = (name: string, value: string) => page.locator(`select[name=${name}]`).selectOption(value);
  await choose('stage', 'verify');
  await expectListed(page, ['included.md:1', 'excused.md:1']);
  await choose('outcome', 'known');
  await expectListed(page, ['excused.md:1']);
  expect(new URL(page.url()).hash).toBe('#outline?outcome=known&stage=verify');
  // Under rustc the pointers pass, and under the other tool they fail at check.
  await choose('outcome', 'passed');
  await choose('stage', 'check');
  await expectListed(page, []);

  await page.getByRole('link', { name: 'Clear' }).click();
  await expectTexts(page, '#matches', ['7 examples']);
  await page.getByLabel('Tools differ').check();
  await expectListed(page, ['pointers.md:1', 'pointers.md:4']);
  await choose('feature', 'raw pointers');
  await expectListed(page, ['pointers.md:1']);
  await expectTexts(page, '#matches', ['1 of 7 examples']);
});

browserTest('a link opens an example, with its panic at the line of the included file', async () => {
  const page = await open(INCLUDED);
  await expectTexts(page, 'h1', ['included.md:1']);
  await expectTexts(page, '.hidden-line', ['let limit = 3;']);
  await expectTexts(page, '.flagged .t-macro', ['assert!']);
  expect(await page.locator('.flagged .origin').getAttribute('data-number')).toBe('2');
  await expectTexts(page, '.note', ['panicked: too low part.rs:2 · rustc, safe']);
  await expectTexts(page, '.result:first-child .output .place', ['part.rs:2']);
  await expectTexts(page, '.result:first-child .stage[open] .status', ['expected success, got failure']);

  await page.goto(page.url().replace('Included', 'Excused'));
  await expectTexts(page, '.props li:last-child', [
    'reason: it is a draft configs/books/Book/Excused/1.props:2',
  ]);
  await page.goto(page.url().replace('Excused', 'Gone'));
  await expectTexts(page, '#example', ['This report has no example with the id “Book/Gone/1”.']);
});

browserTest('the command that is copied reproduces the failure', async () => {
  const page = await open(INCLUDED, { permissions: ['clipboard-read', 'clipboard-write'] });
  const copy = async (title: string) => {
    const part = page.locator('.part', { hasText: title }).first();
    await part.getByRole('button').click();
    await part.getByText('Copied').waitFor();
    return page.evaluate<string>('navigator.clipboard.readText()');
  };
  const { stderr } = await execa('sh', ['-c', await copy('Reproduce')], {
    cwd: project.folder,
    reject: false,
  });
  expect(stderr).toContain('too low');
  expect(await copy('Expect this')).toContain('props set Book/Included/1 rustc-verify-fail');
});

browserTest('the keyboard alone searches, opens, steps, goes back and folds', async () => {
  const page = await open();
  await page.keyboard.type('/unsafe');
  await expectListed(page, ['pointers.md:1', 'pointers.md:4']);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expectTexts(page, 'h1:focus', ['pointers.md:1']);
  await page.keyboard.press('j');
  await expectTexts(page, '.steps small', ['2 of 2']);
  await page.keyboard.press('Escape');
  await expectTexts(page, '.example:focus .line', ['line 4']);
  for (const key of ['ArrowLeft', 'ArrowLeft']) await page.keyboard.press(key);
  await expectTexts(page, '.row:focus .title', ['Pointers']);
  await expectTexts(page, '.example', []);
});

browserTest('without JavaScript the overview and the outline still read', async () => {
  const page = await open('', { javaScriptEnabled: false });
  await expectTexts(page, '.tool .headline b', ['60.0%', '100%', '20.0%', '100%']);
  await page.locator('summary', { hasText: 'Included' }).click();
  await expectTexts(page, '.example .name', ['line 1 panicked: too low']);
  expect(await page.locator('.example:visible .marks').first().getAttribute('aria-label')).toBe(
    'rustc: failed, check succeeded, codegen succeeded, verify not as expected',
  );
  const href = await page.locator('.example:visible').getAttribute('href');
  expect(project.read(`reports/${href}`)).toContain('too low');
});

describe.each([
  ['light', 1280],
  ['dark', 360],
])('in %s at %i px', (colorScheme, width) => {
  browserTest('no view has a serious axe finding or scrolls sideways', async () => {
    const page = await open('', { colorScheme, viewport: { width, height: 800 } });
    for (const hash of ['#overview', '#outline', '#gaps', '#features', '#blockers', INCLUDED]) {
      await page.evaluate(`location.hash = '${hash}'`);
      await page.locator(`${hash.split('?')[0]} h1`).waitFor();
      expect(await seriousAxeFindings(page), hash).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth'), hash).toBeLessThanOrEqual(width);
    }
  });
});

browserTest('the switch overrides the theme of the system, also after a reload', async () => {
  const page = await open('', { colorScheme: 'dark' });
  const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
  const dark = await background();
  await page.getByRole('button', { name: 'light and dark' }).click();
  await page.reload();
  expect(await background()).not.toBe(dark);
});
