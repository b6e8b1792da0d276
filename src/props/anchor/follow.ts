// Finds an anchor's example among those that have its code. Line numbers say little here: after an edit, one
// twin may stand exactly where the other stood.
import { posix } from 'node:path';
import { groupBy } from '../../support/collections.js';
import { markOf, type Site } from './example-index.js';
import { type Context, EDGE } from './context.js';

/** The example, or those that it might be, which are none if it is gone. */
export type Followed = { site: Site } | { site?: undefined; suspects: Site[] };

/** `key` is the path that the props have now. */
export function follow(key: string, context: Context | undefined, twins: Site[]): Followed {
  if (!context) return followWithoutContext(key, twins);
  const { groups, isCertain } = homeGroups(key, context, twins);
  const [first] = groups;
  if (first && groups.length === 1 && isCertain) return pickCopy(key, context, first);
  // That two examples are each alone in a chapter does not make them the same.
  const hasNeighbours = context.near.some((neighbour) => neighbour !== EDGE);
  const site = only(groups.flat().filter((site) => hasNeighbours && sharedNeighbours(site, context) === 2));
  return site ? { site } : { suspects: groups.flat() };
}

export function sharedNeighbours(site: Site, { near }: Context): number {
  return site.near.filter((neighbour, side) => neighbour === near[side]).length;
}

export function isInFolderOf(key: string, site: Site): boolean {
  return posix.dirname(site.key) === posix.dirname(key);
}

/** An anchor written by hand has only its path to tell twins apart. */
function followWithoutContext(key: string, twins: Site[]): Followed {
  const site =
    only(twins) ??
    twins.find((site) => site.key === key) ??
    only(twins.filter((site) => isInFolderOf(key, site)));
  return site ? { site } : { suspects: twins };
}

/** Of the groups of twins that share a page and a kind, those that may hold the anchor's example. */
function homeGroups(key: string, context: Context, twins: Site[]): { groups: Site[][]; isCertain: boolean } {
  const groups = groupBy(twins, markOf);
  const own = markOf(context);
  const isSameKind = (mark: string): boolean => mark.split(':')[1] === own.split(':')[1];
  const groupsOf = (marks: string[]): Site[][] => marks.map((mark) => groups.get(mark) ?? []);

  // Its chapter kept its file or its title. A twin's chapter can take over the title only if ours is gone.
  const isAnyLost = groups.size <= context.others.length;
  const keepsTitle = (mark: string): boolean =>
    isSameKind(mark) &&
    (groups.get(mark) ?? []).some((site) => isInFolderOf(key, site)) &&
    !(isAnyLost && context.others.includes(mark));
  const stayed = [...groups.keys()].filter((mark) => mark === own || keepsTitle(mark));
  if (stayed.length > 0) return { groups: groupsOf(stayed), isCertain: true };

  // It moved or got other tags. A group that is new may also be one of the other twins, if those have left too.
  const arrived = [...groups.keys()].filter((mark) => !context.others.includes(mark));
  const left = context.others.filter((mark) => !groups.has(mark));
  if (left.length === 0) return { groups: groupsOf(arrived), isCertain: true };
  const alike = arrived.filter(isSameKind);
  return alike.length > 0
    ? { groups: groupsOf(alike), isCertain: !left.some(isSameKind) }
    : { groups: groupsOf(arrived), isCertain: false };
}

/** Among twins with one page and kind, order decides, or the neighbours if twins came or went. */
function pickCopy(key: string, context: Context, copies: Site[]): Followed {
  const { copy, place } = context;
  const sharing = (count: number): Site[] =>
    copies.filter((site) => sharedNeighbours(site, context) >= count);
  const inOrder = copies[copy.index - 1];
  if (inOrder && copies.length === copy.count) {
    const isContradicted = sharing(2).length > 0 && !sharing(2).includes(inOrder);
    return isContradicted ? { suspects: [inOrder, ...sharing(2)] } : { site: inOrder };
  }
  if (copies.length > copy.count) {
    const site = only(sharing(2)) ?? only(sharing(1)) ?? sharing(1).find((site) => site.key === key);
    return site ? { site } : { suspects: copies };
  }
  // The twin next to a deleted one inherits a neighbour. One next to an edited twin keeps its place too.
  const site =
    only(sharing(2)) ??
    sharing(1).find((site) => site.place.index === place?.index && site.place.count === place.count);
  return site ? { site } : { suspects: sharing(1) };
}

function only<T>(items: T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}
