import { blockersOf } from '../../results/rankings/blockers.js';
import { type FeatureResult, isLacking } from '../../results/rankings/features.js';
import { countedIn, passRateOf } from '../../results/judge/grade.js';
import { glimpseOf, isGate } from '../../rust/features/catalog.js';
import { linkTo } from './shared/links.js';
import { meterOf } from './shared/meter.js';

/** The view of `features.hbs`. Gates get a table of their own: they are many, and most have one example. */
export function featuresView(features: FeatureResult[], tools: string[]): object {
  const tables = [
    { title: 'Language features', members: features.filter(({ name }) => !isGate(name)) },
    { title: 'Feature gates', members: features.filter(({ name }) => isGate(name)) },
  ];
  return {
    columns: tools.map((tool) => ({ tool, href: tools.length > 1 && linkTo('features', { tool }) })),
    tables: tables
      .filter(({ members }) => members.length > 0)
      .map(({ title, members }) => ({
        title,
        note: `${members.filter(isLacking).length} of ${members.length} fall short`,
        rows: members.map((feature) => featureRow(feature, tools)),
      })),
  };
}

function featureRow({ name: feature, examples, tallies, worst }: FeatureResult, tools: string[]): object {
  const [commonest] = blockersOf(examples, worst.tool)
    .flatMap(({ messages }) => messages)
    .sort((a, b) => b.count - a.count);
  return {
    name: feature,
    isGate: isGate(feature),
    glimpse: glimpseOf(feature),
    href: linkTo('outline', { feature }),
    cells: tallies.map((tally, index) => ({
      ...meterOf(tally),
      tool: tools[index],
      // What the script sorts by, as `worstFirst` does.
      order: `${passRateOf(tally) ?? 2} ${countedIn(tally)}`,
    })),
    failure: commonest && {
      ...commonest,
      href: linkTo('outline', { feature, tool: worst.tool, message: commonest.message }),
    },
  };
}
