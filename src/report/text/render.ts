import { causeMessageOf } from '../../results/rankings/blockers.js';
import { outlineOf, type OutlineNode } from '../../results/outline.js';
import type { Results } from '../../results/schema.js';
import { type Totals, totalsOf } from '../../results/rankings/totals.js';
import { caveatsOf } from '../wording/caveats.js';
import { coverageLines } from '../wording/coverage.js';
import { changeLines } from '../wording/changes.js';
import { disagreementLines } from '../wording/disagreements.js';
import { blamedCodeOf } from '../wording/gaps.js';
import { harnessSection } from '../wording/harnesses.js';
import { plainLine } from '../wording/plain-text.js';
import { rateRows } from '../wording/rates.js';
import { blockerLines, featureLines, gapLines, RANKING_HEADING } from './rankings.js';

/** `bookrunner.txt`. Scripts read its first line, so that line never changes shape. */
export function renderText(results: Results): string {
  const sections = results.tools.map((tool, index) => {
    const { name, version } = tool;
    const { passed, failed } = totalsOf(results.examples, name);
    const gaps = gapLines(results, name);
    return [
      `# of tests: ${passed + failed}\t✔️ ${passed}\t❌ ${failed}`,
      ...(results.changes && index === 0 ? [...changeLines(results.changes), ''] : []),
      ...rateRows(results, tool).map((row) => row.join(': ')),
      ...(gaps.includes(RANKING_HEADING)
        ? ['The gaps are ranked below the outline, under "What to fix next".']
        : []),
      '',
      ...outlineOf(results.examples).flatMap((book) => outlineLines(book, name, '')),
      ...gaps,
      ...blockerLines(results.examples, name),
      ...featureLines(results, name),
      ...harnessSection(results, name),
      '',
      `Tool: ${name} (${version})`,
      ...results.books.map((book) => `Book: ${book.name} (${book.source})`),
      ...coverageLines(results.examples, name),
    ];
  });
  const notes = [
    ...caveatsOf(results),
    ...results.problems.flatMap(({ severity, file, line, message }) =>
      `${severity}: ${file}:${line ?? 1}: ${message.replaceAll('\n', '\n  ')}`.split('\n'),
    ),
  ];
  const blocks = [...sections, disagreementLines(results), notes].filter((lines) => lines.length > 0);
  return blocks.map((lines) => `${lines.map(plainLine).join('\n')}\n`).join('\n');
}

function outlineLines(node: OutlineNode, tool: string, indent: string): string[] {
  const failures = node.examples.flatMap((example) => {
    const { id, results } = example;
    const result = results[tool];
    if (result?.outputUnchecked)
      return `${indent}  ${id.slice(node.id.length + 1)}: the output was not checked`;
    if (result?.outcome !== 'failed') return [];
    const code = blamedCodeOf(example, result);
    return [
      `${indent}  ❌ ${id.slice(node.id.length + 1)} ${result.stages.at(-1)?.stage}: ${causeMessageOf(result)}`,
      ...(code ? [`${indent}      ${code.file}:${code.line}: ${code.text}`] : []),
      ...(result.cause?.diff?.split('\n').map((line) => `${indent}      ${line}`) ?? []),
    ];
  });
  return [
    `${indent}${node.title} ${countsOf(totalsOf(node.all, tool))}`,
    ...failures,
    ...node.children.flatMap((child) => outlineLines(child, tool, `${indent}  `)),
  ];
}

function countsOf({ passed, known, failed, ignored }: Totals): string {
  const notes = [known && `${known} more known to fail`, ignored && `${ignored} ignored`].filter(Boolean);
  return `✔️ ${passed - known} ❌ ${failed}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`;
}
