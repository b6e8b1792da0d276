import { plainLine } from '../../wording/plain-text.js';
import type { Index } from '../shared/data.js';
import { type Filters, linkTo, type Route, routeOf } from '../shared/links.js';
import { byId, draw, drawNothingFound } from './dom.js';
import { exampleView, loadDetail } from './example.js';
import { showFilters } from './filters.js';
import { matchingRows } from './matching.js';
import { sortFeatures } from './sort-features.js';
import { Tree } from './tree.js';

/** Keeps the page in sync with the URL. */
export class Router {
  private readonly tree: Tree;
  private shown: Route | undefined;

  constructor(private readonly index: Index) {
    this.tree = new Tree(index);
  }

  /** Shows the outline with some filters changed. Typing a query adds one history entry, not one per letter. */
  async refine(change: Filters): Promise<void> {
    const { view, filters } = routeOf(location.hash);
    const kept = view === 'outline' || view === 'example' ? filters : {};
    const isTyping = view === 'outline' && 'q' in change && 'q' in filters;
    history[isTyping ? 'replaceState' : 'pushState'](null, '', linkTo('outline', { ...kept, ...change }));
    await this.show({ moveFocus: false });
  }

  async show({ moveFocus }: { moveFocus: boolean }): Promise<void> {
    const { hash } = location;
    const route = routeOf(hash);
    const { view, filters, id } = route;
    const isListing = view === 'outline' || view === 'example';
    const [rows, detail] = await Promise.all([
      isListing ? matchingRows(this.index, filters) : [],
      view === 'example' ? loadDetail(this.index, id) : undefined,
    ]);
    // The reader navigated away while a file was loading.
    if (hash !== location.hash) return;

    if (view === 'outline') {
      showFilters(filters);
      this.tree.show(rows, filters);
    } else if (view === 'features') {
      sortFeatures(this.index.tools.findIndex(({ name }) => name === filters.tool));
    } else if (detail) {
      draw(byId('example'), 'example', exampleView(this.index, detail, rows, filters));
    } else if (view === 'example') {
      drawNothingFound(byId('example'), `This report has no example with the id “${id ?? ''}”.`);
    }
    this.showFrame(route);
    const left = this.shown;
    this.shown = route;
    if (view === left?.view && view !== 'example') return;
    if (moveFocus && view === 'outline' && left?.id !== undefined && this.tree.reveal(left.id)) return;
    if (moveFocus) byId(view).querySelector('h1')?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }

  private showFrame({ view, filters }: Route): void {
    document.documentElement.dataset.view = view;
    document.title = plainLine(`${byId(view).querySelector('h1')?.textContent ?? 'Not found'} · bookrunner`);
    byId<HTMLInputElement>('search').value = filters.q ?? '';
    for (const tab of document.querySelectorAll<HTMLAnchorElement>('.masthead nav a')) {
      tab.ariaCurrent = tab.hash === linkTo(view === 'example' ? 'outline' : view) ? 'page' : null;
    }
  }
}
