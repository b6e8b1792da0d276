import { hashOf } from '../support/hash.js';
import { foldName } from '../support/paths.js';

// Well below the 255 bytes of a file name, and short enough that the deepest outline still fits in a path.
const MAX_SEGMENT_BYTES = 100;

/** A title as a part of an id, which is also a folder name that is valid everywhere. */
export function idSegment(title: string): string {
  const safe = title
    .normalize('NFC')
    .trim()
    .replace(/[/\\()':*?"<>|\p{Cc}\p{Cs}]/gu, '_')
    // `.`, `..`, and names like those of an example's own files, cannot be folder names.
    .replace(/^\.+$|^(?:\d+(?:-\d+)?|defaults)\.(?:rs|props|diff)$/i, (name) => name.replaceAll('.', '_'));
  if (Buffer.byteLength(safe) <= MAX_SEGMENT_BYTES) return safe || '_';
  const head = Buffer.from(safe).toString('utf8', 0, MAX_SEGMENT_BYTES - 12);
  return `${head.replace(/\uFFFD$/, '')}~${hashOf(foldName(safe)).slice(0, 8)}`;
}

/** A normalised id, under which an id and every spelling of its props path are equal. */
export function idKey(id: string): string {
  return foldName(id.split('/').map(idSegment).join('/'));
}

/** Makes the titles of sibling chapters unique, even after conversion to id segments and case folding. */
export class UniqueTitles {
  private readonly taken = new Set<string>();
  // The next suffix to try for each title, which keeps many equal titles from taking quadratic time.
  private readonly attempts = new Map<string, number>();

  /** A repeated title gets `hint` as a suffix. Unlike a counter, that is stable when chapters are added or removed. */
  take(title: string, hint: string | undefined): string {
    const request = JSON.stringify([title, hint]);
    for (let attempt = this.attempts.get(request) ?? 1; ; attempt++) {
      const suffix = hint === undefined ? `${attempt}` : attempt === 2 ? hint : `${hint} ${attempt - 1}`;
      const candidate = attempt === 1 ? title : `${title} [${suffix}]`;
      const key = foldName(idSegment(candidate));
      if (this.taken.has(key)) continue;
      this.taken.add(key);
      this.attempts.set(request, attempt + 1);
      return candidate;
    }
  }
}
