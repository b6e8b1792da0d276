// One book or chapter of the outline. Used both when the report is written and in the browser.
import { formatRate, tallyOf } from '../../../results/judge/grade.js';
import type { OutlineNode } from '../../../results/outline.js';
import { countRates, shareOf } from '../../../results/rates.js';
import type { Results } from '../../../results/schema.js';
import { describeRate, RATE_LABELS } from '../../wording/rates.js';
import type { Cell, Row } from './data.js';
import { BARS, MARK_LABELS } from './marks.js';
import { formatCount, GRADE_LABELS, meterOf } from './meter.js';

export interface BranchOptions {
  tools: Results['tools'];
  linkOf(row: Row): string;
  isOpen(node: OutlineNode<Row>): boolean;
  /** A node's key for the page's script, which draws a collapsed node's content only when it is expanded. */
  keyOf?(node: OutlineNode<Row>): string;
}

/** The template data of `branch.hbs`: one level of the outline, with its expanded descendants. */
export function branchView(
  { examples, children }: Pick<OutlineNode<Row>, 'examples' | 'children'>,
  options: BranchOptions,
): object {
  const { tools } = options;
  return {
    rows: examples.map((row) => ({
      file: row.file,
      line: row.line,
      // A chapter's first heading only repeats its title.
      heading: row.heading !== row.chapters.at(-1) && row.heading,
      flips: row.cells.some((cell) => cell?.flips),
      tags: row.tags,
      preview: row.preview ?? row.file,
      href: options.linkOf(row),
      verdicts: [...new Set(row.cells.flatMap((cell) => cell?.verdicts ?? []))],
      message: row.cells.find((cell) => cell?.message)?.message,
      cells: tools.map(({ name }, index) => cellView(name, row.cells[index])),
    })),
    nodes: children.map((node) => {
      const open = options.isOpen(node);
      const key = options.keyOf?.(node);
      return {
        key,
        open,
        title: node.title,
        count: formatCount(node.all.length),
        cells: tools.map((tool, index) =>
          rollUp(
            tool,
            node.all.flatMap((row) => row.cells[index] ?? []),
          ),
        ),
        branch: (open || key === undefined) && branchView(node, options),
      };
    }),
  };
}

function cellView(tool: string, cell: Cell | null | undefined): object {
  if (!cell) return { label: `${tool}: no result`, text: 'no result' };
  const { grade, marks } = cell;
  const stages = marks.map((mark, index) => `${BARS[index]} ${MARK_LABELS[mark]}`);
  return {
    label: [`${tool}: ${GRADE_LABELS[grade]}`, ...stages].join(', '),
    marks,
    text: GRADE_LABELS[grade],
    reached: reachedOf([cell]),
  };
}

function rollUp({ name: tool, unrated }: Results['tools'][number], cells: Cell[]): object {
  const { valid, invalid } = countRates(unrated ? [] : cells);
  return {
    tool,
    ...meterOf(tallyOf(cells.map(({ grade }) => grade))),
    rate: formatRate(shareOf(valid)),
    handled: `${RATE_LABELS.valid}: ${describeRate(valid)}`,
    rejected: invalid.total > 0 && {
      rate: formatRate(shareOf(invalid)),
      title: `${RATE_LABELS.invalid}: ${describeRate(invalid)}`,
    },
    reached: reachedOf(cells),
  };
}

/** The share of regions that ran, where coverage was recorded. */
function reachedOf(cells: Cell[]): string | undefined {
  let covered = 0;
  let total = 0;
  for (const { regions } of cells) {
    covered += regions?.covered ?? 0;
    total += regions?.total ?? 0;
  }
  return total > 0 ? formatRate(covered / total) : undefined;
}
