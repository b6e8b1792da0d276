// Finds an anchor's example among its "twins", the examples with the same code. Line numbers are weak evidence:
// after an edit, one twin may stand exactly where another stood.
import { posix } from 'node:path';
import { groupBy } from '../../support/collections.js';
import { markOf, type Placement } from './example-index.js';
import { type Context, EDGE } from './context.js';

/** The anchor's example, or the candidates if it is ambiguous. No candidates means that the example is gone. */
type Followed = { placement: Placement } | { placement?: undefined; suspects: Placement[] };

/** `key` is the path that the props have now. */
export function follow(key: string, context: Context | undefined, twins: Placement[]): Followed {
  if (!context) return followWithoutContext(key, twins);
  const { groups, isCertain } = homeGroups(key, context, twins);
  const [first] = groups;
  if (first && groups.length === 1 && isCertain) return pickCopy(key, context, first);
  // Two `EDGE` neighbours are no evidence: every example that is alone in its chapter has them.
  const hasNeighbours = context.near.some((neighbour) => neighbour !== EDGE);
  const placement = only(
    groups.flat().filter((placement) => hasNeighbours && sharedNeighbours(placement, context) === 2),
  );
  return placement ? { placement } : { suspects: groups.flat() };
}

export function sharedNeighbours(placement: Placement, { near }: Context): number {
  return placement.near.filter((neighbour, side) => neighbour === near[side]).length;
}

export function isInFolderOf(key: string, placement: Placement): boolean {
  return posix.dirname(placement.key) === posix.dirname(key);
}

/** An anchor written by hand has only its path to tell twins apart. */
function followWithoutContext(key: string, twins: Placement[]): Followed {
  const placement =
    only(twins) ??
    twins.find((placement) => placement.key === key) ??
    only(twins.filter((placement) => isInFolderOf(key, placement)));
  return placement ? { placement } : { suspects: twins };
}

/** Groups the twins by page and kind, and returns the groups that may hold the anchor's example. */
function homeGroups(
  key: string,
  context: Context,
  twins: Placement[],
): { groups: Placement[][]; isCertain: boolean } {
  const groups = groupBy(twins, markOf);
  const own = markOf(context);
  const isSameKind = (mark: string): boolean => mark.split(':')[1] === own.split(':')[1];
  const groupsOf = (marks: string[]): Placement[][] => marks.map((mark) => groups.get(mark) ?? []);

  // First choice: the chapter kept its file or its title. If a group has vanished, a twin's chapter may have taken
  // over the title, which then proves nothing.
  const isAnyLost = groups.size <= context.others.length;
  const keepsTitle = (mark: string): boolean =>
    isSameKind(mark) &&
    (groups.get(mark) ?? []).some((placement) => isInFolderOf(key, placement)) &&
    !(isAnyLost && context.others.includes(mark));
  const stayed = [...groups.keys()].filter((mark) => mark === own || keepsTitle(mark));
  if (stayed.length > 0) return { groups: groupsOf(stayed), isCertain: true };

  // The example moved or its tags changed. A new group may instead be another twin's, if that twin moved too.
  const arrived = [...groups.keys()].filter((mark) => !context.others.includes(mark));
  const left = context.others.filter((mark) => !groups.has(mark));
  if (left.length === 0) return { groups: groupsOf(arrived), isCertain: true };
  const alike = arrived.filter(isSameKind);
  return alike.length > 0
    ? { groups: groupsOf(alike), isCertain: !left.some(isSameKind) }
    : { groups: groupsOf(arrived), isCertain: false };
}

/** Picks among twins with the same page and kind: by order, or by neighbours if twins were added or removed. */
function pickCopy(key: string, context: Context, copies: Placement[]): Followed {
  const { copy, place } = context;
  const sharing = (count: number): Placement[] =>
    copies.filter((placement) => sharedNeighbours(placement, context) >= count);
  const inOrder = copies[copy.index - 1];
  if (inOrder && copies.length === copy.count) {
    const isContradicted = sharing(2).length > 0 && !sharing(2).includes(inOrder);
    return isContradicted ? { suspects: [inOrder, ...sharing(2)] } : { placement: inOrder };
  }
  if (copies.length > copy.count) {
    const placement =
      only(sharing(2)) ?? only(sharing(1)) ?? sharing(1).find((placement) => placement.key === key);
    return placement ? { placement } : { suspects: copies };
  }
  // Some twins are gone. One shared neighbour is not enough, as deleting a twin hands its neighbour to the next.
  // The position in the chapter must match too, as it does when a twin was only edited.
  const placement =
    only(sharing(2)) ??
    sharing(1).find(
      (placement) => placement.place.index === place?.index && placement.place.count === place.count,
    );
  return placement ? { placement } : { suspects: sharing(1) };
}

function only<T>(items: T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}
