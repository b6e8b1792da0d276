/** Pads the cells into `| a | b |` lines. `dashes` has a run of dashes as wide as each column. */
export function alignRows(rows: string[][]): { lines: string[]; dashes: string[] } {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  return {
    lines: rows.map(
      (row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`,
    ),
    dashes: widths.map((width) => '-'.repeat(width)),
  };
}

/** An aligned Markdown table. The first row is the heading. */
export function markdownTable(rows: string[][]): string {
  const { lines, dashes } = alignRows(rows);
  return [lines[0], `| ${dashes.join(' | ')} |`, ...lines.slice(1)].join('\n');
}
