export const VIEWS = ['overview', 'outline', 'gaps', 'features', 'blockers', 'example'] as const;
export type View = (typeof VIEWS)[number];

export const FILTERS = [
  'q',
  'in',
  'tool',
  'outcome',
  'stage',
  'feature',
  'gap',
  'cause',
  'message',
  'verdict',
  'change',
  'flips',
  'differ',
] as const;
export type Filters = Partial<Record<(typeof FILTERS)[number], string>>;

/** The page's whole state, kept in the URL: `#outline?outcome=failed`. */
export interface Route {
  view: View;
  filters: Filters;
  /** The id of the example shown. */
  id?: string;
}

export function linkTo(view: View, filters: Filters = {}, id?: string): string {
  const query = new URLSearchParams();
  if (id !== undefined) query.set('id', id);
  for (const name of FILTERS) if (filters[name]) query.set(name, filters[name]);
  return query.size > 0 ? `#${view}?${query.toString()}` : `#${view}`;
}

export function routeOf(hash: string): Route {
  const [name = ''] = hash.slice(1).split('?', 1);
  const query = new URLSearchParams(hash.slice(name.length + 2));
  const filters: Filters = {};
  for (const filter of FILTERS) {
    const value = query.get(filter);
    if (value) filters[filter] = value;
  }
  return {
    view: VIEWS.find((view) => view === name) ?? 'overview',
    filters,
    id: query.get('id') ?? undefined,
  };
}

/** The first segment of an example's id. */
export function bookIdOf(exampleId: string): string {
  return exampleId.split('/', 1).join();
}

/** The URL, if it is http or https. Results are untrusted, and another scheme could run a script. */
export function webLinkOf(url: string | undefined): string | undefined {
  return url !== undefined && /^https?:\/\//i.test(url) ? url : undefined;
}

/** The example's generated source in the output folder. */
export function sourceLinkOf(id: string): string {
  // A lone surrogate would make `encodeURIComponent` throw. The file's name has U+FFFD in its place.
  return `books/${id
    .replace(/\p{Cs}/gu, '\ufffd')
    .split('/')
    .map(encodeURIComponent)
    .join('/')}.rs`;
}
