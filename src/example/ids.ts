import { hashOf } from '../support/hash.js';
import { foldName } from '../support/paths.js';

// Well within the 255 bytes of a file name, and short enough for the deepest outline to fit a path.
const MAX_SEGMENT_BYTES = 100;

/** A title as a part of an id, which is also a folder name that is valid everywhere. */
export function idSegment(title: string): string {
  const safe = title
    .normalize('NFC')
    .trim()
    .replace(/[/\\()':*?"<>|\p{Cc}\p{Cs}]/gu, '_')
    // These would name the folder's parent, or the file of an example or its props.
    .replace(/^\.+$|^(?:\d+(?:-\d+)?|defaults)\.(?:rs|props|diff)$/i, (name) => name.replaceAll('.', '_'));
  if (Buffer.byteLength(safe) <= MAX_SEGMENT_BYTES) return safe || '_';
  const head = Buffer.from(safe).toString('utf8', 0, MAX_SEGMENT_BYTES - 12);
  return `${head.replace(/\uFFFD$/, '')}~${hashOf(foldName(safe)).slice(0, 8)}`;
}

/** Equal for an id and any props path that means it. */
export function idKey(id: string): string {
  return foldName(id.split('/').map(idSegment).join('/'));
}

/** Hands out titles that differ among siblings, also as ids and without regard to case. */
export class UniqueTitles {
  private readonly taken = new Set<string>();
  // Where to go on counting, so that many equal titles do not each start from one.
  private readonly attempts = new Map<string, number>();

  /** A repeated title gets `hint` added, which unlike a count stays the same when others come and go. */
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
