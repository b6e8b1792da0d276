import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import { outlineOf, type OutlineNode } from '../../results/outline.js';
import type { Results } from '../../results/schema.js';
import { totalsOf } from '../../results/totals.js';

/** The files of the HTML report, by their path in the output folder. */
export function renderHtml(results: Results): Map<string, string> {
  const handlebars = Handlebars.create();
  const template = handlebars.compile(readFileSync(new URL('index.hbs', import.meta.url), 'utf8'));
  const view = (node: OutlineNode): object => ({
    title: node.title,
    totals: results.tools.map(({ name }) => totalsOf(node.all, name)),
    examples: node.examples,
    children: node.children.map(view),
  });
  return new Map([['index.html', template({ ...results, outline: outlineOf(results.examples).map(view) })]]);
}
