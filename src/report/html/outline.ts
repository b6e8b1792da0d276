import { outlineOf } from '../../results/outline.js';
import type { Results } from '../../results/schema.js';
import { branchView } from './shared/branch.js';
import type { Row } from './shared/data.js';
import { sourceLinkOf } from './shared/links.js';
import { MARK_LABELS } from './shared/marks.js';

/** The template data of `outline.hbs`. This tree is for readers without JavaScript; the script draws its own. */
export function outlineView(tools: Results['tools'], rows: Row[]): object {
  const books = outlineOf(rows);
  const opened = new Set(books);
  return {
    tools,
    hasCoverage: rows.some(({ cells }) => cells.some((cell) => cell?.regions)),
    legend: Object.entries(MARK_LABELS).map(([mark, label]) => ({ mark, label })),
    branch: branchView(
      { examples: [], children: books },
      {
        tools,
        linkOf: ({ id }) => sourceLinkOf(id),
        isOpen: (node) => opened.has(node),
      },
    ),
  };
}
