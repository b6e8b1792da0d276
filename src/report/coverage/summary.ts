import type { MeasuredFile } from '../../coverage/sources.js';
import { formatRatio, MEASURES, percentOf, sumTotals } from '../../coverage/totals.js';
import type { CoverageTotals } from '../../model/coverage.js';
import { plainLine } from '../wording/plain-text.js';
import { markdownTable } from '../wording/table.js';

/** The formats of `cov summary`. */
export const SUMMARY_FORMATS = { markdown, json, csv, lcov };

/** kani-cov's table. */
function markdown(files: readonly MeasuredFile[]): string {
  const header = ['Filename', 'Function (%)', 'Line (%)', 'Region (%)'];
  const rows = files.map(({ path, totals }) => [
    // An underscore inside a word is not emphasis, so it needs no escape.
    plainLine(path).replace(/[\\|<`*[\]~&]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&'),
    ...MEASURES.map((measure) => formatRatio(totals[measure])),
  ]);
  return `${markdownTable([header, ...rows])}\n`;
}

function json(files: readonly MeasuredFile[]): string {
  const withPercents = (totals: CoverageTotals): object =>
    Object.fromEntries(
      MEASURES.map((measure) => [
        measure,
        { ...totals[measure], percent: percentOf(totals[measure]) ?? null },
      ]),
    );
  const summary = {
    files: files.map(({ path, totals }) => ({ file: path, ...withPercents(totals) })),
    totals: withPercents(sumTotals(files.map(({ totals }) => totals))),
  };
  return `${JSON.stringify(summary, null, 2)}\n`;
}

/** Numbers get columns of their own: a spreadsheet would take `3/4` for a date. */
function csv(files: readonly MeasuredFile[]): string {
  const header = [
    'file',
    ...MEASURES.flatMap((each) => [`${each}_covered`, `${each}_total`, `${each}_percent`]),
  ];
  const rows = files.map(({ path, totals }) => [
    csvText(path),
    ...MEASURES.map((measure) => totals[measure]).flatMap((ratio) => [
      ratio.covered,
      ratio.total,
      percentOf(ratio)?.toFixed(2) ?? '',
    ]),
  ]);
  return [header, ...rows].map((row) => `${row.join(',')}\n`).join('');
}

/** Quotes a cell. A leading apostrophe keeps a spreadsheet from running it as a formula. */
function csvText(text: string): string {
  const inert = plainLine(text).replace(/^\s*[=+\-@]/, "'$&");
  return `"${inert.replaceAll('"', '""')}"`;
}

function lcov(files: readonly MeasuredFile[]): string {
  const records = files.flatMap(({ path, functions, lines, totals }) => {
    // LCOV tells functions apart by name alone, and some of its readers end a name at a comma.
    const seen = new Set<string>();
    const named = functions.map(({ name, line, count }, index) => {
      const plain = plainLine(name).replaceAll(',', ';');
      const unique = seen.has(plain) ? `${plain}#${index}` : plain;
      seen.add(plain);
      return { name: unique, line, count };
    });
    return [
      `SF:${plainLine(path)}`,
      ...named.map(({ name, line }) => `FN:${line},${name}`),
      ...named.map(({ name, count }) => `FNDA:${count},${name}`),
      `FNF:${totals.functions.total}`,
      `FNH:${totals.functions.covered}`,
      ...lines.flatMap(({ count }, index) => (count === undefined ? [] : [`DA:${index + 1},${count}`])),
      `LF:${totals.lines.total}`,
      `LH:${totals.lines.covered}`,
      'end_of_record',
    ];
  });
  return records.map((line) => `${line}\n`).join('');
}
