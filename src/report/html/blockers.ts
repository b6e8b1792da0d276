import type { Blocker } from '../../results/rankings/blockers.js';
import { type Filters, linkTo } from './shared/links.js';
import { formatCount, formatCountOf } from './shared/meter.js';

const SHOWN_MESSAGES = 4;

/** The template data of one tool's part of `blockers.hbs`. */
export function blockersView(tool: string, blockers: Blocker[]): object {
  const blocked = blockers.reduce((sum, { examples }) => sum + examples.length, 0);
  return {
    tool,
    note: `${formatCountOf(blocked, 'example')}, ${formatCountOf(blockers.length, 'cause')}`,
    rows: blockers.map((blocker) => blockerRow(blocker, blockers[0], { tool, cause: blocker.name })),
  };
}

/** The row of a blocker or a gap. `scope` filters the outline to its examples, and its bar is relative to `largest`. */
export function blockerRow(
  { name, examples, known, stages, messages }: Blocker,
  largest: Blocker | undefined,
  scope: Filters,
): object {
  const listed = messages.map(({ message, count }) => ({
    message,
    count,
    href: linkTo('outline', { ...scope, message }),
  }));
  const more = listed.slice(SHOWN_MESSAGES);
  const isRepeat = messages.length === 1 && messages[0]?.message === name;
  return {
    name,
    href: linkTo('outline', scope),
    count: formatCount(examples.length),
    width: ((100 * examples.length) / (largest?.examples.length ?? 1)).toFixed(1),
    failed: examples.length - known,
    known,
    stages,
    messages: isRepeat ? [] : listed.slice(0, SHOWN_MESSAGES),
    more: more.length > 0 && { label: formatCountOf(more.length, 'other message'), messages: more },
  };
}
