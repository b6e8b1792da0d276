import { SetupError } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import type { Placement } from '../anchor/example-index.js';
import { fileOf, type PropsEntry } from '../files.js';
import { isAnchored } from '../anchor/match.js';
import type { PropsEditor } from './editor.js';

/** Anchors all props that have an owner, and names them after it. With `prune`, orphans are deleted. */
export function syncProps(editor: PropsEditor, prune: boolean): void {
  const { entries, unmatchedProps } = editor.matching;
  for (const [owner, entry] of entries) {
    // An unanchored file with errors is skipped: the unreadable line may be an anchor to other code.
    if (isAnchored(entry) || !entry.props?.hasErrors) editor.open(owner);
  }
  if (!prune) return;
  for (const { kind, entry } of unmatchedProps)
    if (kind === 'gone' || kind === 'nowhere') editor.deleted.add(entry);
}

/** Assigns props and their `.diff` to the example that the user named. */
export function moveProps(editor: PropsEditor, entry: PropsEntry, placement: Placement): void {
  if (entry.isDefaults)
    throw new SetupError('defaults belong to a folder, not to an example; move the file there');
  const present = editor.matching.entries.get(placement);
  if (present && present !== entry) {
    throw new SetupError(
      `\`${placement.example.id}\` already has the props \`${displayPath(fileOf(present))}\`; join the two files by hand`,
    );
  }
  editor.open(placement, entry);
}
