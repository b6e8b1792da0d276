// The changes since a baseline, in words that the terminal, text, Markdown and HTML reports share.
import type { Change, Changes, Standing } from '../../results/compare/changes-schema.js';
import { countOf, groupBy } from '../../support/collections.js';
import { plainLine } from './plain-text.js';

const HEADINGS: Record<Change['kind'], string> = {
  'newly-failing': 'Newly failing',
  'changed-stage': 'Changed stage',
  'newly-passing': 'Newly passing',
  'outdated-props': 'Better than their props expect',
  'newly-known': 'Newly known to fail',
  'newly-ignored': 'Newly ignored',
  added: 'Added',
  removed: 'Removed',
};

interface ChangeGroup {
  heading: string;
  entries: Change[];
}

/** The kinds of change that occur, the worst first. */
export function changeGroups({ entries }: Changes): ChangeGroup[] {
  return [...groupBy(entries, ({ kind }) => kind)].map(([kind, entries]) => ({
    heading: HEADINGS[kind],
    entries,
  }));
}

/** `2 regressions, 3 other changes, 40 unchanged`. */
export function changesHeadline({ entries, unchanged }: Changes): string {
  const regressions = entries.filter(({ regression }) => regression).length;
  const others = countOf(entries.length - regressions, 'other change');
  return `${countOf(regressions, 'regression')}, ${others}, ${unchanged} unchanged`;
}

/** `passed → failed at check`. */
export function transitionOf({ before, after }: Change): string {
  const words = ({ outcome, stage }: Standing): string =>
    `${outcome === 'known' ? 'known to fail' : outcome}${stage ? ` at ${stage}` : ''}`;
  return [before, after].flatMap((standing) => (standing ? words(standing) : [])).join(' → ');
}

/** Lines of plain text. Of each kind, all regressions and at most `limit` other changes are listed. */
export function changeLines(changes: Changes, limit = Infinity): string[] {
  const lines = [`Changes since ${changes.baseline}: ${changesHeadline(changes)}`, ...changes.notes];
  for (const { heading, entries } of changeGroups(changes)) {
    const shown = entries.filter(({ regression }, index) => regression || index < limit);
    lines.push(`${heading} (${entries.length})`);
    for (const change of shown) {
      const { regression, id, file, line, tool, after } = change;
      const cause = after?.message ? `: ${after.message}` : '';
      lines.push(
        `  ${regression ? '!' : '-'} ${id} (${file}:${line}) ${tool}: ${transitionOf(change)}${cause}`,
      );
    }
    if (shown.length < entries.length) lines.push(`  and ${entries.length - shown.length} more`);
  }
  return lines.map(plainLine);
}
