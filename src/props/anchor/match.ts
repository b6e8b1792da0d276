import { posix } from 'node:path';
import type { Example } from '../../example/example.js';
import { idKey } from '../../example/ids.js';
import { groupBy } from '../../support/collections.js';
import { Atlas, type Folder, type Site } from './example-index.js';
import { follow } from './follow.js';
import { likelySuccessor } from './likely.js';
import type { PropsEntry } from '../files.js';

/** What props can belong to: an example, or for defaults a folder. */
export type Owner = Site | Folder;

/** Why an entry applies to nothing. */
export type Stray = { entry: PropsEntry } & (
  | { kind: 'nowhere' }
  | { kind: 'gone'; likely?: Site }
  | { kind: 'ambiguous'; suspects: Site[] }
  | { kind: 'rival'; owner: Owner; rival: PropsEntry }
  | { kind: 'damaged' }
);

/** Which props belong to what. */
export class Matching {
  readonly entries = new Map<Owner, PropsEntry>();
  readonly strays: Stray[] = [];
  private knownAtlas?: Atlas;

  constructor(
    entries: readonly PropsEntry[],
    private readonly examples: readonly Example[],
  ) {
    const claims: { entry: PropsEntry; owner: Owner }[] = [];
    const lost: Stray[] = [];
    for (const entry of entries) {
      const found = this.ownerOf(entry);
      if ('entry' in found) lost.push(found);
      else claims.push({ entry, owner: found });
    }
    for (const [owner, rivals] of groupBy(claims, (claim) => claim.owner)) {
      this.settle(
        owner,
        rivals.map(({ entry }) => entry),
      );
    }
    for (const stray of lost) this.strays.push(this.withProposal(stray));
  }

  /** Made only when needed, so that books without props pay nothing. */
  get atlas(): Atlas {
    return (this.knownAtlas ??= new Atlas(this.examples));
  }

  siteOf({ id }: Pick<Example, 'id'>): Site {
    const site = this.atlas.sites.get(idKey(id));
    if (!site) throw new Error(`no example has the id ${id}`);
    return site;
  }

  /** In merge order: folder defaults from the book down, then the example's own. */
  entriesOf(example: Example): { defaults: PropsEntry[]; own?: PropsEntry } {
    if (this.entries.size === 0) return { defaults: [] };
    const site = this.siteOf(example);
    const titles = site.key.split('/').slice(0, -1);
    const defaults = titles.flatMap((_, depth) => {
      const folder = this.atlas.folders.get(titles.slice(0, depth + 1).join('/'));
      return (folder && this.entries.get(folder)) ?? [];
    });
    return { defaults, own: this.entries.get(site) };
  }

  private ownerOf(entry: PropsEntry): Owner | Stray {
    const { atlas } = this;
    const { key, anchor } = entry;
    if (anchor.isDamaged) return { entry, kind: 'damaged' };
    if (entry.isDefaults) {
      const byPage = anchor.context && atlas.folderOfPage(key, anchor.context.page);
      const folder = byPage ?? atlas.folders.get(posix.dirname(key));
      return folder ?? (anchor.context ? { entry, kind: 'gone' } : { entry, kind: 'nowhere' });
    }
    if (anchor.fingerprint === undefined) return atlas.sites.get(key) ?? { entry, kind: 'nowhere' };
    const followed = follow(key, anchor.context, atlas.withCode(key, anchor.fingerprint));
    return followed.site ?? { entry, kind: 'ambiguous', suspects: followed.suspects };
  }

  /** An anchor is better evidence than a path, and both are better than either. With a tie, none applies. */
  private settle(owner: Owner, rivals: PropsEntry[]): void {
    const weightOf = (entry: PropsEntry): number =>
      2 * Number(isAnchored(entry)) + Number(!hasMoved(entry, owner));
    const [best, second] = rivals.toSorted((a, b) => weightOf(b) - weightOf(a));
    if (!best) return;
    if (!second || weightOf(best) > weightOf(second)) this.entries.set(owner, best);
    for (const entry of rivals.filter((entry) => entry !== this.entries.get(owner))) {
      this.strays.push({ entry, kind: 'rival', owner, rival: entry === best && second ? second : best });
    }
  }

  private withProposal(stray: Stray): Stray {
    if (stray.kind !== 'ambiguous') return stray;
    const { entry } = stray;
    const isFree = (site: Site): boolean => !this.entries.has(site);
    const suspects = stray.suspects.filter(isFree);
    if (suspects.length > 0) return { ...stray, suspects };
    const changed = this.atlas
      .sitesOfBook(entry.key)
      .filter((site) => isFree(site) && site.example.fingerprint !== entry.anchor.fingerprint);
    return {
      entry,
      kind: 'gone',
      likely: likelySuccessor(entry.key, entry.anchor.context, changed, this.atlas),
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
