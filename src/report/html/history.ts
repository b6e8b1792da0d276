import type { HistoryEntry } from '../../results/history/schema.js';
import { formatRate } from '../../results/judge/grade.js';
import { linkTo } from './shared/links.js';
import { formatCount, formatCountOf } from './shared/meter.js';

// With more runs than this the dots would touch, so only the last point of each line gets one.
const DOTTED_RUNS = 60;
const LISTED_RUNS = 30;
const LINE_STYLES = 6;
const TICK_STEPS = [1, 2, 5, 10, 25];
const MAX_TICKS = 5;

// A record of an earlier release has one rate over all examples, which is drawn as a line of its own.
const SERIES = ['all', 'valid', 'invalid'] as const;
type Series = (typeof SERIES)[number];
const SERIES_LABELS: Record<Series, string> = {
  all: 'all examples',
  valid: 'valid code',
  invalid: 'invalid code',
};

interface Point {
  run: number;
  rate: number;
  title: string;
}

/** The template data of `history.hbs`. Coordinates are percentages, so that the plot scales with its card. */
export function historyView(history: HistoryEntry[], tools: string[], flipping: number): object {
  const lines = tools
    .flatMap((tool) => SERIES.map((series) => ({ tool, series, points: pointsOf(history, tool, series) })))
    .filter(({ points }) => points.length > 0);
  const ticks = ticksFor(lines.flatMap(({ points }) => points.map(({ rate }) => rate * 100)));
  const [bottom = 0, top = 100] = [ticks[0], ticks.at(-1)];
  const yOf = (percent: number): string => ((100 * (top - percent)) / (top - bottom)).toFixed(2);
  const xOf = (run: number): string =>
    (history.length > 1 ? (100 * run) / (history.length - 1) : 50).toFixed(2);
  const drawn = lines.map(({ tool, series, points }, index) => {
    const placed = points.map(({ run, rate, title }) => ({ x: xOf(run), y: yOf(rate * 100), title }));
    const [from, to] = [points[0], points.at(-1)].map((point) => formatRate(point?.rate, 1));
    return {
      tool,
      series: SERIES_LABELS[series],
      style: index % LINE_STYLES,
      summary: from === to ? to : `${from} → ${to}`,
      path: placed.map(({ x, y }) => `${x},${y}`).join(' '),
      dots: history.length > DOTTED_RUNS ? placed.slice(-1) : placed,
    };
  });
  return {
    count: formatCountOf(history.length, 'run'),
    lines: drawn,
    ticks: ticks.map((percent) => ({ percent, y: yOf(percent) })),
    first: history[0]?.label,
    last: history.length > 1 && history.at(-1)?.label,
    flipping: flipping > 0 && {
      count: formatCountOf(flipping, 'example'),
      href: linkTo('outline', { flips: 'yes' }),
    },
    runs: history
      .slice(-LISTED_RUNS)
      .reverse()
      .map((entry) => ({
        label: entry.label,
        day: entry.time?.slice(0, 10),
        rates: lines.map(({ tool, series }) => scoreOf(entry, tool, series)?.text ?? '–'),
      })),
  };
}

function pointsOf(history: HistoryEntry[], tool: string, series: Series): Point[] {
  return history.flatMap((entry, run) => {
    const score = scoreOf(entry, tool, series);
    return score ? { run, rate: score.rate, title: `${entry.label}: ${score.version}: ${score.text}` } : [];
  });
}

function scoreOf(
  { tools }: HistoryEntry,
  tool: string,
  series: Series,
): { rate: number; version: string; text: string } | undefined {
  const score = tools.find(({ name }) => name === tool);
  if (!score) return undefined;
  const { passed, counted, rates, version } = score;
  const { handled = 0, total = 0 } =
    (series === 'all' ? !rates && { handled: passed, total: counted } : rates?.[series]) || {};
  if (total === 0) return undefined;
  const rate = handled / total;
  return { rate, version, text: `${formatRate(rate, 1)} (${formatCount(handled)}/${formatCount(total)})` };
}

/** A few round axis ticks that span the percentages. */
function ticksFor(percents: number[]): number[] {
  const low = percents.reduce((a, b) => Math.min(a, b), 100);
  const high = percents.reduce((a, b) => Math.max(a, b), low);
  const step = TICK_STEPS.find((step) => Math.ceil(high / step) - Math.floor(low / step) < MAX_TICKS) ?? 25;
  const last = Math.max(Math.ceil(high / step), 1);
  const first = Math.min(Math.floor(low / step), last - 1);
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}
