import { GRADES } from '../../../results/judge/grade.js';
import { outlineOf } from '../../../results/outline.js';
import { compareText, groupBy } from '../../../support/collections.js';
import { plainText } from '../../wording/plain-text.js';
import type { Index } from '../shared/data.js';
import { type Filters, FILTERS } from '../shared/links.js';
import { BARS } from '../shared/marks.js';
import { GRADE_LABELS } from '../shared/meter.js';
import { byId, draw } from './dom.js';

type Control = HTMLSelectElement | HTMLInputElement;

/** Draws the filter menus. A menu without options is hidden unless the URL sets its filter. */
export function drawFilters({ rows, tools }: Index): void {
  const cells = rows.flatMap((row) => row.cells.filter((cell) => cell !== null));
  const named = (values: Iterable<string>): object[] => [...values].map((value) => ({ value, label: value }));
  const features = new Set(rows.flatMap((row) => row.features ?? []));
  const sortKey = (feature: string): string => feature.toLowerCase().replace('feature(', '~');
  const commonestFirst = (field: 'gap' | 'blocker'): string[] =>
    [...groupBy(cells, (cell) => cell[field])]
      .sort(([, a], [, b]) => b.length - a.length)
      .flatMap(([name]) => name ?? []);
  const menus = [
    {
      name: 'in',
      label: 'Book',
      options: outlineOf(rows).map(({ id, title }) => ({ value: id, label: title })),
    },
    { name: 'tool', label: 'Tool', options: tools.length > 1 ? named(tools.map(({ name }) => name)) : [] },
    {
      name: 'outcome',
      label: 'Outcome',
      options: GRADES.map((value) => ({ value, label: GRADE_LABELS[value] })),
    },
    { name: 'stage', label: 'Fails at', options: named(BARS) },
    {
      name: 'feature',
      label: 'Feature',
      options: named([...features].sort((a, b) => compareText(sortKey(a), sortKey(b)))),
    },
    { name: 'gap', label: 'Gap', options: named(commonestFirst('gap')) },
    { name: 'cause', label: 'Cause', options: named(commonestFirst('blocker')) },
    {
      name: 'verdict',
      label: 'Harness',
      options: named(new Set(cells.flatMap(({ verdicts }) => verdicts ?? []))),
    },
    {
      name: 'change',
      label: 'Change',
      options: [...new Set(cells.flatMap(({ change }) => change ?? []))].map((value) => ({
        value,
        label: value.replace('-', ' '),
      })),
    },
    { name: 'flips', label: 'Flips', options: named(cells.some(({ flips }) => flips) ? ['yes'] : []) },
    { name: 'message', label: 'Message', options: [] },
  ];
  draw(byId('filters'), 'filters', {
    menus,
    canDiffer: tools.length > 1,
  });
}

export function showFilters(filters: Filters): void {
  for (const control of byId('filters').querySelectorAll<Control>('[name]')) {
    const value = filters[control.name as keyof Filters] ?? '';
    if (control instanceof HTMLInputElement) control.checked = value !== '';
    else choose(control, plainText(value));
    control.closest('label')?.classList.toggle('active', value !== '');
  }
  byId('clear').hidden = !FILTERS.some((name) => filters[name]);
}

/**
 * Selects a value, and adds it if the menu lacks it, as for a chapter from the URL. Every active filter must be
 * visible.
 */
function choose(menu: HTMLSelectElement, value: string): void {
  if (![...menu.options].some((option) => option.value === value)) menu.add(new Option(value, value));
  menu.value = value;
}

/** The filter that a control now sets. */
export function changeOf(control: Control): Filters {
  return { [control.name]: control instanceof HTMLInputElement && !control.checked ? '' : control.value };
}
