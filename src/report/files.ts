import type { Results } from '../results/schema.js';
import { renderBadge } from './badge/render.js';
import { coverageFiles } from './coverage/files.js';
import { renderHtml } from './html/render.js';
import { renderJson } from './json.js';
import { renderJunit } from './junit/render.js';
import { type OutputFile, sourceFileOf } from './names.js';
import { renderText } from './text/render.js';
import { renderBugReports } from './wording/bug-report.js';

/** Every file of the output folder `out`. Generated lazily, so that they are not all in memory at once. */
export function* reportFiles(results: Results, out: string): Generator<OutputFile> {
  for (const { id, source } of results.examples) if (source !== undefined) yield [sourceFileOf(id), source];
  yield* renderHtml(results);
  yield* coverageFiles(results, out);
  yield ['bookrunner.txt', renderText(results)];
  yield ['bug-reports.md', renderBugReports(results)];
  yield ['junit.xml', renderJunit(results)];
  yield ['badge.svg', renderBadge(results)];
  yield ['results.json', renderJson(results)];
}
