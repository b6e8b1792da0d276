const firstOrder = new Map<HTMLTableSectionElement, HTMLTableRowElement[]>();

/** Puts the worst of one tool's column first, or with -1 the worst under any tool. */
export function sortFeatures(column: number): void {
  for (const table of document.querySelectorAll('table.features')) {
    const body = table.querySelector('tbody');
    if (!body) continue;
    const rows = firstOrder.get(body) ?? [...body.rows];
    firstOrder.set(body, rows);
    const keyed = rows.map((row) => {
      const order = row.querySelectorAll<HTMLElement>('.rate')[column]?.dataset.order ?? '0 0';
      const [rate = 0, count = 0] = order.split(' ').map(Number);
      return { row, rate, count };
    });
    body.append(...keyed.sort((a, b) => a.rate - b.rate || b.count - a.count).map(({ row }) => row));
    for (const [index, heading] of table.querySelectorAll('thead .rate').entries()) {
      heading.ariaSort = index === column ? 'ascending' : null;
    }
  }
}
