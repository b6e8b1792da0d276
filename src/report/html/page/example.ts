import { placeInBook } from '../../../results/locate.js';
import { type Detail, detailsNameOf, type Index, type Row } from '../shared/data.js';
import { type Filters, linkTo, webLinkOf } from '../shared/links.js';
import { formatCount } from '../shared/meter.js';
import { load } from './load.js';
import { resultView } from './result.js';
import { sourceView } from './source.js';

export async function loadDetail({ rows }: Index, id: string | undefined): Promise<Detail | undefined> {
  const position = rows.findIndex((row) => row.id === id);
  if (position < 0) return undefined;
  const detail = (await load(detailsNameOf(position))).find(({ example }) => example.id === id);
  if (!detail) throw new Error('A newer run has replaced this report. Reload the page.');
  return detail;
}

/** The template data of `example.hbs`. The next and previous links step through `matches`. */
export function exampleView(index: Index, detail: Detail, matches: Row[], filters: Filters): object {
  const { example } = detail;
  const { id, file, line, heading, tags, edition, source } = example;
  const path = id.split('/').slice(0, -1);
  const titles = [example.book, ...example.chapters];
  const results = index.tools.flatMap(({ name }) => {
    const result = example.results[name];
    return result ? [{ name, result }] : [];
  });
  return {
    id,
    title: heading ?? `${file}:${line}`,
    place: heading !== undefined && `${file}:${line}`,
    url: webLinkOf(example.url),
    back: linkTo('outline', filters),
    crumbs: path.map((part, depth) => ({
      title: titles[depth] ?? part,
      href: linkTo('outline', { in: path.slice(0, depth + 1).join('/') }),
    })),
    steps: stepsView(id, matches, filters),
    badges: [
      tags,
      edition && `edition ${edition}`,
      example.preprocessor && `made by the preprocessor ${example.preprocessor}`,
    ].filter(Boolean),
    source: source !== undefined && sourceView(detail, source, placeInBook(index, example).file),
    features: example.features?.map((feature) => ({ name: feature, href: linkTo('outline', { feature }) })),
    props: example.props,
    // Failures come first.
    results: results
      .sort((a, b) => Number(b.result.outcome === 'failed') - Number(a.result.outcome === 'failed'))
      .map(({ name, result }) => resultView(index, detail, name, result)),
  };
}

function stepsView(id: string, matches: Row[], filters: Filters): object | undefined {
  const position = matches.findIndex((row) => row.id === id);
  if (position < 0) return undefined;
  const linkOf = (row: Row | undefined): string | undefined => row && linkTo('example', filters, row.id);
  return {
    position: `${formatCount(position + 1)} of ${formatCount(matches.length)}`,
    previous: linkOf(matches[position - 1]),
    next: linkOf(matches[position + 1]),
  };
}
