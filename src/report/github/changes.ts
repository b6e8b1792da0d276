import type { Change, Changes } from '../../results/compare/changes-schema.js';
import { changeGroups, changesHeadline, transitionOf } from '../wording/changes.js';
import { codeSpan, tableRow } from './markdown.js';

// GitHub refuses a comment of more than 65,536 characters.
const MAX_TABLE_CHARACTERS = 55_000;
const MAX_CAUSE_CHARACTERS = 200;

/** The changes as a comment for a pull request. Groups without a regression are folded. */
export function renderChangesMarkdown(changes: Changes): string {
  const groups = changeGroups(changes);
  const blocks = [`## Book examples: ${changesHeadline(changes)}`, ...changes.notes.map(codeSpan)];
  for (const { heading, entries } of groups) {
    let room = MAX_TABLE_CHARACTERS / groups.length;
    const rows = entries
      .toSorted((a, b) => Number(b.regression) - Number(a.regression))
      .map(rowOf)
      .filter((row) => (room -= row.length + 1) >= 0);
    const table = ['| Example | Tool | Change | Cause |', '|---|---|---|---|', ...rows].join('\n');
    const body =
      rows.length < entries.length ? `${table}\n\nAnd ${entries.length - rows.length} more.` : table;
    const title = `${heading} (${entries.length})`;
    blocks.push(
      entries.some(({ regression }) => regression)
        ? `### ${title}\n\n${body}`
        : `<details><summary>${title}</summary>\n\n${body}\n\n</details>`,
    );
  }
  return `${blocks.join('\n\n')}\n`;
}

function rowOf(change: Change): string {
  const { regression, id, tool, after } = change;
  const cause = after?.message ? codeSpan(after.message.slice(0, MAX_CAUSE_CHARACTERS)) : '';
  const cells = [`${regression ? '❌ ' : ''}${codeSpan(id)}`, codeSpan(tool), transitionOf(change), cause];
  return tableRow(cells);
}
