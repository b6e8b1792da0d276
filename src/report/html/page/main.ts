import { routeOf } from '../shared/links.js';
import { copyCommand } from './copy.js';
import { byId } from './dom.js';
import { changeOf, drawFilters } from './filters.js';
import { onKey } from './keyboard.js';
import { load } from './load.js';
import { Router } from './router.js';
import { restoreTheme, switchTheme } from './theme.js';

// Runs before the body is parsed, so that the first paint has the right theme and view.
restoreTheme();
document.documentElement.dataset.view = routeOf(location.hash).view;
const parsed = new Promise((resolve) => document.addEventListener('DOMContentLoaded', resolve));
start().catch(showFault);

async function start(): Promise<void> {
  const [index] = await Promise.all([load('index'), parsed]);
  const router = new Router(index);
  const search = byId<HTMLInputElement>('search');
  drawFilters(index);

  addEventListener('hashchange', () => void router.show({ moveFocus: true }).catch(showFault));
  addEventListener('keydown', onKey);
  search.addEventListener('input', () => void router.refine({ q: search.value }).catch(showFault));
  byId('filters').addEventListener('change', ({ target }) => {
    router.refine(changeOf(target as HTMLSelectElement | HTMLInputElement)).catch(showFault);
  });
  byId('theme').addEventListener('click', switchTheme);
  byId('example').addEventListener('click', ({ target }) => {
    if (target instanceof Element && target.matches('[data-copy]')) void copyCommand(target);
  });
  // The reader may have begun to type while the index was loading.
  await (search.value ? router.refine({ q: search.value }) : router.show({ moveFocus: false }));
}

async function showFault(error: unknown): Promise<void> {
  await parsed;
  byId('fault').textContent = error instanceof Error ? error.message : String(error);
  byId('fault').hidden = false;
}
