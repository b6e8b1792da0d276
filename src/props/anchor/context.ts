// The `// context:` line. Users store it, so fields may be added but never change their meaning.
import { quoteWord, splitWords } from '../../support/shell-words.js';

/** A position among `count` items. `index` counts from 1. */
export interface Rank {
  index: number;
  count: number;
}

/** Where an example stood when it was anchored. The context tells apart "twins": examples with the same code. */
export interface Context {
  /** The chapter's `pageOf`. The anchor of a chapter's defaults has only this field. */
  page: string;
  /** The `kindOf` the example's tags. */
  kind: string;
  /** The example's position among the twins with the same page and kind. */
  copy: Rank;
  /** The example's position in its chapter. Stored only if it has twins with the same page and kind. */
  place?: Rank;
  /** Fingerprint prefixes of the previous and next example in the chapter, or `EDGE` where there is none. */
  near: string[];
  /** The `markOf` each twin that has another page or kind. */
  others: string[];
  /** Stored as `sketch=`. */
  similarityHash?: string;
}

export const EDGE = '-';

export function formatContext({
  page,
  kind,
  copy,
  place,
  near,
  others,
  similarityHash,
}: Partial<Context>): string {
  const fields = {
    page,
    tags: kind,
    copy: copy && copy.count > 1 && `${copy.index}/${copy.count}`,
    place: place && `${place.index}/${place.count}`,
    near: near?.join(','),
    others: others?.join(','),
    sketch: similarityHash,
  };
  return Object.entries(fields)
    .flatMap(([name, value]) => (value ? `${name}=${quoteWord(value)}` : []))
    .join(' ');
}

/** Undefined if the line is damaged. */
export function parseContext(text: string): Context | undefined {
  const words = splitWords(text.replaceAll(`'\\''`, `'"'"'`)) ?? [];
  const field = (name: string): string | undefined =>
    words.find((word) => word.startsWith(`${name}=`))?.slice(name.length + 1);
  const page = field('page');
  const copy = parseRank(field('copy') ?? '1/1');
  if (!page || !copy) return undefined;
  return {
    page,
    kind: field('tags') ?? '',
    copy,
    place: parseRank(field('place') ?? ''),
    near: field('near')?.split(',') ?? [],
    others: field('others')?.split(',') ?? [],
    similarityHash: field('sketch'),
  };
}

function parseRank(text: string): Rank | undefined {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : [];
  return index >= 1 && index <= count ? { index, count } : undefined;
}
