import { formatRate } from '../../results/judge/grade.js';
import { ratesOf, shareOf } from '../../results/rates.js';
import type { Rate, Rates } from '../../results/rates-schema.js';
import type { Results } from '../../results/schema.js';

export const RATE_LABELS: Record<keyof Rates, string> = {
  valid: 'Valid code handled',
  invalid: 'Invalid code rejected',
};

export function scopeAdvice(tool: string): string {
  return `the tool lacks a stage that some examples need; say how far it goes with \`scope\` in \`[tools.${tool}]\``;
}

/** The rates that count at least one example. */
export function measuredRates(rates: Rates | undefined): { kind: keyof Rates; rate: Rate }[] {
  const kinds = ['valid', 'invalid'] as const;
  return rates ? kinds.map((kind) => ({ kind, rate: rates[kind] })).filter(({ rate }) => rate.total > 0) : [];
}

/** `85.7% (6 of 7)`. */
export function describeRate(rate: Rate): string {
  return rate.total === 0 ? '–' : `${formatRate(shareOf(rate), 1)} (${rate.handled} of ${rate.total})`;
}

/** A label and a value for each of a tool's rates, or for why it has none. */
export function rateRows(
  { examples }: Results,
  tool: Results['tools'][number],
): [label: string, value: string][] {
  const rates = ratesOf(tool, examples);
  if (!rates) return [['No rates', scopeAdvice(tool.name)]];
  const unearned = examples.filter(({ results }) => results[tool.name]?.unearned !== undefined).length;
  return measuredRates(rates).map(({ kind, rate }) => {
    const note = kind === 'invalid' && unearned > 0 ? `, and ${unearned} more not for rustc's reason` : '';
    return [RATE_LABELS[kind], describeRate(rate) + note];
  });
}
