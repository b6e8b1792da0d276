const firstOrder = new Map<HTMLTableSectionElement, HTMLTableRowElement[]>();

/** Sorts the features worst first, by one tool's column or, with -1, by the worst of all tools. */
export function sortFeatures(column: number): void {
  for (const table of document.querySelectorAll('table.features')) {
    const body = table.querySelector('tbody');
    if (!body) continue;
    const rows = firstOrder.get(body) ?? [...body.rows];
    firstOrder.set(body, rows);
    const rankOf = (row: Element): number =>
      Number(row.querySelectorAll<HTMLElement>('.rate')[column]?.dataset.rank ?? 0);
    body.append(...rows.toSorted((a, b) => rankOf(a) - rankOf(b)));
    for (const [index, heading] of table.querySelectorAll('thead .rate').entries()) {
      heading.ariaSort = index === column ? 'ascending' : null;
    }
  }
}
