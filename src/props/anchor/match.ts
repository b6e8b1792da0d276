// Pairs each props file with the example or folder that it belongs to.
import { posix } from 'node:path';
import type { Example } from '../../example/example.js';
import { idKey } from '../../example/ids.js';
import { groupBy } from '../../support/collections.js';
import { ExampleIndex, type Folder, type Placement } from './example-index.js';
import { follow } from './follow.js';
import { likelySuccessor } from './likely.js';
import type { PropsEntry } from '../files.js';

/** What props can belong to: an example, or for defaults a folder. */
export type Owner = Placement | Folder;

/** Why an entry applies to nothing. */
export type UnmatchedProps = { entry: PropsEntry } & (
  | { kind: 'nowhere' }
  | { kind: 'gone'; likely?: Placement }
  | { kind: 'ambiguous'; suspects: Placement[] }
  | { kind: 'rival'; owner: Owner; rival: PropsEntry }
  | { kind: 'damaged' }
);

export class Matching {
  readonly entries = new Map<Owner, PropsEntry>();
  readonly unmatchedProps: UnmatchedProps[] = [];
  private builtIndex?: ExampleIndex;

  constructor(
    entries: readonly PropsEntry[],
    private readonly examples: readonly Example[],
  ) {
    const matches: { entry: PropsEntry; owner: Owner }[] = [];
    const lost: UnmatchedProps[] = [];
    for (const entry of entries) {
      const found = this.ownerOf(entry);
      if ('entry' in found) lost.push(found);
      else matches.push({ entry, owner: found });
    }
    for (const [owner, rivals] of groupBy(matches, ({ owner }) => owner)) {
      this.settle(
        owner,
        rivals.map(({ entry }) => entry),
      );
    }
    for (const unmatched of lost) this.unmatchedProps.push(this.withProposal(unmatched));
  }

  /** Built lazily, so that books without props pay nothing. */
  get exampleIndex(): ExampleIndex {
    return (this.builtIndex ??= new ExampleIndex(this.examples));
  }

  placementOf({ id }: Pick<Example, 'id'>): Placement {
    const placement = this.exampleIndex.placements.get(idKey(id));
    if (!placement) throw new Error(`no example has the id ${id}`);
    return placement;
  }

  /** The example's entries in merge order: folder defaults from the book down, then its own. */
  entriesOf(example: Example): { defaults: PropsEntry[]; own?: PropsEntry } {
    if (this.entries.size === 0) return { defaults: [] };
    const placement = this.placementOf(example);
    const titles = placement.key.split('/').slice(0, -1);
    const defaults = titles.flatMap((_, depth) => {
      const folder = this.exampleIndex.folders.get(titles.slice(0, depth + 1).join('/'));
      return (folder && this.entries.get(folder)) ?? [];
    });
    return { defaults, own: this.entries.get(placement) };
  }

  private ownerOf(entry: PropsEntry): Owner | UnmatchedProps {
    const { exampleIndex } = this;
    const { key, anchor } = entry;
    if (anchor.isDamaged) return { entry, kind: 'damaged' };
    if (entry.isDefaults) {
      const byPage = anchor.context && exampleIndex.folderOfPage(key, anchor.context.page);
      const folder = byPage ?? exampleIndex.folders.get(posix.dirname(key));
      return folder ?? (anchor.context ? { entry, kind: 'gone' } : { entry, kind: 'nowhere' });
    }
    if (anchor.fingerprint === undefined)
      return exampleIndex.placements.get(key) ?? { entry, kind: 'nowhere' };
    const followed = follow(key, anchor.context, exampleIndex.withCode(key, anchor.fingerprint));
    return followed.placement ?? { entry, kind: 'ambiguous', suspects: followed.suspects };
  }

  /** Picks one of several entries for an owner. A matching anchor outweighs a matching path. In a tie, none applies. */
  private settle(owner: Owner, rivals: PropsEntry[]): void {
    const weightOf = (entry: PropsEntry): number =>
      2 * Number(isAnchored(entry)) + Number(!hasMoved(entry, owner));
    const [best, second] = rivals.toSorted((a, b) => weightOf(b) - weightOf(a));
    if (!best) return;
    if (!second || weightOf(best) > weightOf(second)) this.entries.set(owner, best);
    for (const entry of rivals.filter((entry) => entry !== this.entries.get(owner))) {
      this.unmatchedProps.push({
        entry,
        kind: 'rival',
        owner,
        rival: entry === best && second ? second : best,
      });
    }
  }

  private withProposal(unmatched: UnmatchedProps): UnmatchedProps {
    if (unmatched.kind !== 'ambiguous') return unmatched;
    const { entry } = unmatched;
    const isFree = (placement: Placement): boolean => !this.entries.has(placement);
    const suspects = unmatched.suspects.filter(isFree);
    if (suspects.length > 0) return { ...unmatched, suspects };
    const changed = this.exampleIndex
      .placementsInBook(entry.key)
      .filter((placement) => isFree(placement) && placement.example.fingerprint !== entry.anchor.fingerprint);
    return {
      entry,
      kind: 'gone',
      likely: likelySuccessor(entry.key, entry.anchor.context, changed, this.exampleIndex),
    };
  }
}

export function isAnchored({ anchor }: PropsEntry): boolean {
  return (anchor.fingerprint ?? anchor.context) !== undefined;
}

/** The path that an owner's props should have, without the extension. */
export function pathOf(owner: Owner): string {
  return 'example' in owner ? owner.example.id : `${owner.id}/defaults`;
}

export function hasMoved(entry: PropsEntry, owner: Owner): boolean {
  return entry.key !== idKey(pathOf(owner));
}
