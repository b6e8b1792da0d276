import { type RankedGap, rankedGapsOf } from '../../results/rankings/gap-members.js';
import { originOf } from '../../results/locate.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { glimpseOf } from '../../rust/features/catalog.js';
import { bugReportOf } from '../wording/bug-report.js';
import { evidenceOf, sampleMessageOf } from '../wording/gaps.js';
import { blockerRow } from './blockers.js';
import { linkTo, webLinkOf } from './shared/links.js';
import { formatCountOf } from './shared/meter.js';

const SHORTLIST = 10;
const EXCERPT_LINES = 7;
const EXCERPT_COLUMNS = 200;

/** The template data of each tool's part of `gaps.hbs` and of the overview. Tools with gaps come first. */
export function gapsViews(results: Results): object[] {
  return results.tools
    .map((entry) => {
      const tool = entry.name;
      const { gaps, bookFaults } = rankedGapsOf(results, tool);
      const heldBack = gaps.reduce((sum, { examples }) => sum + examples.length, 0);
      const rows = gaps.map((gap) => ({
        ...gapRow(tool, gap, gaps[0]),
        bugReport: bugReportOf(results, entry, gap),
      }));
      return {
        tool,
        note: `${formatCountOf(heldBack, 'example')}, ${formatCountOf(gaps.length, 'gap')}`,
        rows,
        shortlist: rows.slice(0, SHORTLIST),
        bookFaults: bookFaults && {
          count: formatCountOf(bookFaults.examples.length, 'example'),
          href: linkTo('outline', { tool, gap: bookFaults.name }),
        },
      };
    })
    .sort((a, b) => Number(a.rows.length === 0) - Number(b.rows.length === 0));
}

function gapRow(tool: string, gap: RankedGap, largest: RankedGap | undefined): object {
  const { name, smallest } = gap;
  const scope = { tool, gap: name };
  return {
    ...blockerRow(gap, largest, scope),
    code: /^`(.*)`$/.exec(name)?.[1],
    issue: webLinkOf(gap.issue),
    since: gap.since,
    isReduced: gap.reproducer !== undefined,
    glimpse: (!name.startsWith('`') && gap.reproducer?.replace(/\s+/g, ' ').slice(0, 80)) || glimpseOf(name),
    message: sampleMessageOf(gap),
    evidence: evidenceOf(gap),
    smallest: smallest && {
      title: smallest.heading ?? smallest.chapters.at(-1),
      place: `${smallest.file}:${smallest.line}`,
      href: linkTo('example', scope, smallest.id),
      lines:
        gap.reproducer
          ?.trimEnd()
          .split('\n')
          .map((text) => ({ text })) ?? excerptOf(smallest, smallest.results[tool]?.cause?.line),
    },
  };
}

/** A few of the example's own lines, around the one that the tool blames. */
function excerptOf(example: ExampleResult, blamed: number | undefined): object[] {
  const own = (example.source?.split('\n') ?? [])
    .map((text, index) => ({ text: text.slice(0, EXCERPT_COLUMNS), isBlamed: index + 1 === blamed }))
    .filter(({ text }, index) => text.trim() !== '' && originOf(example, index + 1));
  const centred = own.findIndex(({ isBlamed }) => isBlamed) - (EXCERPT_LINES >> 1);
  const first = Math.max(Math.min(centred, own.length - EXCERPT_LINES), 0);
  const cut = (isCut: boolean): object[] => (isCut ? [{ text: '…' }] : []);
  return [
    ...cut(first > 0),
    ...own.slice(first, first + EXCERPT_LINES),
    ...cut(first + EXCERPT_LINES < own.length),
  ];
}
