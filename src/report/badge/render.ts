import { formatRate } from '../../results/judge/grade.js';
import { ratesOf, shareOf } from '../../results/rates.js';
import type { Results } from '../../results/schema.js';
import { caveatsOf } from '../wording/caveats.js';
import { measuredRates } from '../wording/rates.js';
import { fillTemplate } from '../wording/templates.js';

// An estimate, since the reader's fonts are unknown. The SVG stretches the text to this width.
const CHARACTER_WIDTH = 6.6;
const PADDING = 6;

/** `badge.svg`: each tool's two rates. A partial run shows none, as they would be mistaken for the full rates. */
export function renderBadge(results: Results): string {
  const isWhole = caveatsOf(results).length === 0;
  const parts = results.tools.flatMap((tool) => {
    const rates = measuredRates(ratesOf(tool, results.examples)).map(({ kind, rate }) => ({
      text: `${formatRate(shareOf(rate), 1)} ${kind === 'valid' ? 'handled' : 'rejected'}`,
      fill: colorOf(shareOf(rate)),
    }));
    const instead = { text: isWhole ? 'no rate' : 'partial', fill: colorOf(undefined) };
    return [{ text: tool.name, fill: '#454d5a' }, ...(isWhole && rates.length > 0 ? rates : [instead])];
  });
  let end = 0;
  const placed = parts.map((part) => {
    const length = Math.round([...part.text].length * CHARACTER_WIDTH);
    const [x, width] = [end, length + 2 * PADDING];
    end += width;
    return { ...part, x, width, textX: x + PADDING, length };
  });
  return fillTemplate('badge', { width: end, label: parts.map(({ text }) => text).join(' '), parts: placed });
}

function colorOf(rate: number | undefined): string {
  if (rate === undefined) return '#667081';
  return rate >= 0.9 ? '#2563d9' : rate >= 0.6 ? '#946200' : '#c22835';
}
