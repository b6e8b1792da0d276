import type { Blocker } from '../../results/rankings/blockers.js';
import { linkTo } from './shared/links.js';
import { formatCount, formatCountOf } from './shared/meter.js';

const SHOWN_MESSAGES = 4;

export interface ToolBlockers {
  tool: string;
  blockers: Blocker[];
}

/** One tool's part of `blockers.hbs`. */
export function blockersView(tool: string, blockers: Blocker[]): object {
  const blocked = blockers.reduce((sum, { examples }) => sum + examples.length, 0);
  return {
    tool,
    note: `${formatCountOf(blocked, 'example')}, ${formatCountOf(blockers.length, 'cause')}`,
    rows: blockerRows(tool, blockers),
  };
}

/** Bars are drawn against the first, which is the largest. */
export function blockerRows(tool: string, blockers: Blocker[]): object[] {
  const most = blockers[0]?.examples.length ?? 1;
  return blockers.map(({ name, examples, known, stages, messages }) => {
    const listed = messages.map(({ message, count }) => ({
      message,
      count,
      href: linkTo('outline', { tool, message }),
    }));
    const more = listed.slice(SHOWN_MESSAGES);
    const isRepeat = messages.length === 1 && messages[0]?.message === name;
    return {
      name,
      href: linkTo('outline', { tool, cause: name }),
      count: formatCount(examples.length),
      width: ((100 * examples.length) / most).toFixed(1),
      failed: examples.length - known,
      known,
      stages,
      messages: isRepeat ? [] : listed.slice(0, SHOWN_MESSAGES),
      more: more.length > 0 && { label: formatCountOf(more.length, 'other message'), messages: more },
    };
  });
}
