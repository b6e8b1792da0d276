import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blockersOf } from '../../results/rankings/blockers.js';
import { featureResultsOf } from '../../results/rankings/features.js';
import type { Results } from '../../results/schema.js';
import { PACKAGE_ROOT } from '../../support/package.js';
import { caveatsOf } from '../wording/caveats.js';
import { type OutputFile, PAGE_ASSETS } from '../names.js';
import { fillTemplate } from '../wording/templates.js';
import { blockersView } from './blockers.js';
import { dataFiles } from './data-files.js';
import { featuresView } from './features.js';
import { gapsViews } from './gaps.js';
import { outlineView } from './outline.js';
import { overviewView } from './overview.js';
import { rowsOf } from './rows.js';
import type { Row } from './shared/data.js';

export function* renderHtml(results: Results): Generator<OutputFile> {
  const rows = rowsOf(results);
  for (const name of PAGE_ASSETS) yield [name, readFileSync(join(PACKAGE_ROOT, 'dist/report', name))];
  yield* dataFiles(results, rows);
  yield ['index.html', renderIndex(results, rows)];
}

function renderIndex(results: Results, rows: Row[]): string {
  const tools = results.tools.map(({ name }) => name);
  const gaps = gapsViews(results);
  const blockers = tools.map((tool) => ({ tool, blockers: blockersOf(results.examples, tool) }));
  return fillTemplate('index', {
    tools,
    version: results.bookrunnerVersion,
    caveats: caveatsOf(results),
    overview: overviewView(results, rows, gaps),
    outline: outlineView(results.tools, rows),
    gaps,
    features: featuresView(featureResultsOf(results, tools), tools),
    blockers: blockers
      .toSorted((a, b) => Number(a.blockers.length === 0) - Number(b.blockers.length === 0))
      .map(({ tool, blockers }) => blockersView(tool, blockers)),
  });
}
