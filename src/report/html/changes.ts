import type { Change, Changes } from '../../results/compare/changes-schema.js';
import { changeGroups, changesHeadline, transitionOf } from '../wording/changes.js';
import { linkTo } from './shared/links.js';
import { formatCount } from './shared/meter.js';

// A longer list is folded, as it would push the rest of the overview out of sight.
const OPEN_ENTRIES = 20;

/** The template data of `changes.hbs`. */
export function changesView(changes: Changes): object {
  const hasRegression = (entries: Change[]): boolean => entries.some(({ regression }) => regression);
  return {
    baseline: changes.baseline,
    notes: changes.notes,
    headline: changesHeadline(changes),
    tone: hasRegression(changes.entries) ? 'failed' : 'passed',
    groups: changeGroups(changes).map(({ heading, entries }) => ({
      heading,
      count: formatCount(entries.length),
      tone: hasRegression(entries) ? 'failed' : '',
      open: hasRegression(entries) && entries.length <= OPEN_ENTRIES,
      entries: entries.map((change) => ({
        ...change,
        href: change.kind !== 'removed' && linkTo('example', { change: change.kind }, change.id),
        transition: transitionOf(change),
      })),
    })),
  };
}
