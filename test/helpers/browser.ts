import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { AxeResults } from 'axe-core';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, afterEach, expect } from 'vitest';
import { findChromium, launchChromium } from '../../scripts/chromium.js';
import { testRequiring } from './requires.js';

const AXE = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export const browserTest = testRequiring('Chromium', findChromium() !== undefined);

let browser: Browser | undefined;
/** A new page costs more than most tests, so those that need no options share one. */
let shared: Page | undefined;
const faults: string[] = [];

async function newPage(options?: BrowserContextOptions) {
  browser ??= await launchChromium();
  const page = await browser!.newPage(options);
  page.on('console', (message) => void (message.type() === 'error' && faults.push(message.text())));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('request', (request) => void (/^(file|data):/.test(request.url()) || faults.push(request.url())));
  return page;
}

/** Opens the report in `folder` from file://. A console error or a request to the network fails the test. */
export async function openReport(folder: string, hash = '', options?: BrowserContextOptions) {
  const page = options ? await newPage(options) : (shared ??= await newPage());
  // With a new query, the same report is loaded afresh.
  await page.goto(`${pathToFileURL(join(folder, 'index.html')).href}?${randomUUID()}${hash}`);
  if (options?.javaScriptEnabled !== false) await page.locator('[aria-current], #fault:visible').waitFor();
  return page;
}

/** The faults so far, for a test that means to cause one. */
export function takeFaults() {
  return faults.splice(0);
}

/** Waits until the visible elements that `selector` finds have these texts, with white space collapsed. */
export function expectTexts(page: Page, selector: string, texts: unknown[]) {
  const read = async () =>
    (await page.locator(`${selector} >> visible=true`).allInnerTexts()).map((text) =>
      text.replace(/\s+/g, ' ').trim(),
    );
  return expect.poll(read, { timeout: 30_000, interval: 20 }).toEqual(texts);
}

export async function seriousAxeFindings(page: Page) {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  const { violations } = await page.evaluate<AxeResults>(
    'axe.run({ preload: false, resultTypes: ["violations"] })',
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html}: ${failureSummary}`));
}

afterEach(async () => {
  for (const context of browser?.contexts() ?? []) if (context !== shared?.context()) await context.close();
  expect(takeFaults()).toEqual([]);
});

afterAll(() => browser?.close());
