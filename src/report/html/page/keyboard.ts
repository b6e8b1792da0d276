import { byId } from './dom.js';

/** `/` searches; `j` and `k` step through the outline or the examples; arrows work the tree; Esc goes back. */
export function onKey(event: KeyboardEvent): void {
  const { key, target } = event;
  if (event.ctrlKey || event.metaKey || event.altKey || target instanceof HTMLSelectElement) return;
  const action = target === byId('search') ? searchActionOf(key) : actionOf(key, target as HTMLElement);
  if (!action) return;
  event.preventDefault();
  action();
}

type Action = (() => void) | undefined;

function searchActionOf(key: string): Action {
  return key === 'Enter' || key === 'ArrowDown' ? () => visibleRows().find(isExample)?.focus() : undefined;
}

function actionOf(key: string, target: HTMLElement): Action {
  if (key === '/') return () => byId<HTMLInputElement>('search').select();
  const { view } = document.documentElement.dataset;
  if (view === 'outline') return treeActionOf(key, target);
  const link = view === 'example' ? { j: 'next', k: 'previous', Escape: 'back' }[key] : undefined;
  return link === undefined ? undefined : () => document.getElementById(link)?.click();
}

function treeActionOf(key: string, target: HTMLElement): Action {
  const isRow = target.matches('#tree .row');
  const step = { j: 1, k: -1, ...(isRow && { ArrowDown: 1, ArrowUp: -1 }) }[key];
  if (step) {
    return () => {
      const rows = visibleRows();
      rows[isRow ? rows.indexOf(target) + step : 0]?.focus();
    };
  }
  const details = isRow ? target.closest('details') : null;
  if (!details) return undefined;
  if (key === 'ArrowRight') return () => (details.open = true);
  if (key !== 'ArrowLeft') return undefined;
  if (details.open && !isExample(target)) return () => (details.open = false);
  return () => target.closest('.branch')?.parentElement?.querySelector('summary')?.focus();
}

function visibleRows(): HTMLElement[] {
  return [...document.querySelectorAll<HTMLElement>('#tree .row')].filter(
    (row) => !row.closest('details:not([open]) > .branch'),
  );
}

function isExample(row: HTMLElement): boolean {
  return row instanceof HTMLAnchorElement;
}
