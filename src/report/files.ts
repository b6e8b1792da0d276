import type { Results } from '../results/schema.js';
import { coverageFiles } from './coverage-files.js';
import { renderHtml } from './html/render.js';
import { renderJunit } from './junit.js';
import { sourceFileOf } from './names.js';
import { renderText } from './text.js';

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
