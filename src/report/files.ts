import type { Results } from '../results/schema.js';
import { coverageFiles } from './coverage-files.js';
import { HTML_NAMES, renderHtml } from './html/render.js';
import { renderJunit } from './junit.js';
import { renderText } from './text.js';

/** The names that a run takes in the output folder, whatever the books. */
export const REPORT_NAMES: readonly string[] = [...HTML_NAMES, 'bookrunner.txt', 'results.json', 'junit.xml'];

/** Every report, by its path in the output folder `out`. */
export function reportFiles(results: Results, out: string): Map<string, string> {
  return new Map([
    ...results.examples.flatMap(({ id, source }): [string, string][] =>
      source === undefined ? [] : [[sourceFileOf(id), source]],
    ),
    ...renderHtml(results),
    ...coverageFiles(results, out, sourceFileOf),
    ['bookrunner.txt', renderText(results)],
    ['junit.xml', renderJunit(results)],
    ['results.json', `${JSON.stringify(results)}\n`],
  ]);
}

/** Where an example's generated source goes in the output folder. */
export function sourceFileOf(id: string): string {
  return `books/${id}.rs`;
}
