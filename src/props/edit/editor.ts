import { readFileSync } from 'node:fs';
import { formatContext } from '../anchor/context.js';
import type { PropsEntry } from '../files.js';
import type { Matching, Owner } from '../anchor/match.js';
import { PropsText } from './text.js';

/** The edited props of one example or folder, not yet written. */
interface Draft {
  /** The existing files that the draft is based on. */
  entry?: PropsEntry;
  text: PropsText;
}

/** Collects changes to the props in memory. `planChanges` turns them into files. */
export class PropsEditor {
  readonly drafts = new Map<Owner, Draft>();
  readonly deleted = new Set<PropsEntry>();

  constructor(
    readonly matching: Matching,
    readonly tools: readonly string[],
  ) {}

  /**
   * Opens the owner's props for editing, and refreshes their anchor. Passing `entry` moves those files to the
   * owner.
   */
  open(owner: Owner, entry = this.matching.entries.get(owner)): PropsText {
    const draft = this.drafts.get(owner);
    if (draft) return draft.text;
    const text = new PropsText(entry?.props ? readFileSync(entry.props.file) : Buffer.alloc(0), this.tools);
    for (const [kind, value] of Object.entries(this.anchorOf(owner))) {
      if (value) text.put(`${kind}: ${value}`, ({ setting }) => setting?.kind === kind);
    }
    this.drafts.set(owner, { entry, text });
    return text;
  }

  /** Deletes a props file that holds only an anchor, unless a `.diff` needs that anchor. */
  dropIfEmpty(owner: Owner): void {
    const draft = this.drafts.get(owner);
    if (!draft?.text.isEmpty || draft.entry?.diff) return;
    this.drafts.delete(owner);
    if (draft.entry) this.deleted.add(draft.entry);
  }

  private anchorOf(owner: Owner): { example?: string; context: string } {
    if (!('example' in owner)) return { context: formatContext({ page: owner.page }) };
    return {
      example: owner.example.fingerprint,
      context: formatContext(this.matching.exampleIndex.contextOf(owner)),
    };
  }
}
