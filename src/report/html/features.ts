import { type FeatureResult, type Support, worstFirst } from '../../results/rankings/features.js';
import { countedIn, handledIn } from '../../results/judge/grade.js';
import { glimpseOf, isGate } from '../../rust/features/catalog.js';
import { linkTo } from './shared/links.js';
import { formatCount } from './shared/meter.js';

/** The template data of `features.hbs`. Feature gates get their own table: they are many, and most have one example. */
export function featuresView(features: FeatureResult[], tools: string[]): object {
  const tables = [
    { title: 'Language features', members: features.filter(({ name }) => !isGate(name)) },
    { title: 'Feature gates', members: features.filter(({ name }) => isGate(name)) },
  ];
  // The page's script sorts a tool's column by these ranks.
  const ranked = features.flatMap(({ supports }) => supports).sort(worstFirst);
  const ranks = new Map(ranked.map((support, rank) => [support, rank]));
  return {
    columns: tools.map((tool) => ({ tool, href: tools.length > 1 && linkTo('features', { tool }) })),
    tables: tables
      .filter(({ members }) => members.length > 0)
      .map(({ title, members }) => ({
        title,
        note: `${members.filter(({ worst }) => worst.because > 0).length} of ${members.length} cause failures`,
        rows: members.map(({ name: feature, supports, worst: { tool, otherGap: gap } }) => ({
          name: feature,
          isGate: isGate(feature),
          glimpse: glimpseOf(feature),
          href: linkTo('outline', { feature }),
          cells: supports.map((support) => ({ ...cellView(feature, support), rank: ranks.get(support) })),
          otherGap: gap !== undefined && { name: gap, href: linkTo('outline', { feature, tool, gap }) },
        })),
      })),
  };
}

function cellView(feature: string, { tool, tally, because, beside, ownGap }: Support): object {
  const segments = [
    { grade: 'failed', count: because, words: 'fail because of it' },
    { grade: 'none', count: beside, words: 'fail beside it' },
    { grade: 'unearned', count: tally.unearned, words: 'rejected for another reason' },
    { grade: 'ignored-by-props', count: tally['ignored-by-props'], words: 'ignored by props' },
    { grade: 'passed', count: handledIn(tally), words: 'passed' },
  ].filter(({ count }) => count > 0);
  return {
    tool,
    segments,
    label: segments.map(({ count, words }) => `${count} ${words}`).join(', ') || 'none run',
    because: because > 0 && {
      count: formatCount(because),
      href: linkTo('outline', { tool, feature, gap: ownGap }),
    },
    beside: beside > 0 && formatCount(beside),
    fraction:
      segments.length > 0
        ? `${formatCount(handledIn(tally))}/${formatCount(countedIn(tally))} pass`
        : 'none run',
  };
}
