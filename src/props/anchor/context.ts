// The `// context:` line. Users store it, so fields may be added but never change their meaning.
import { quoteWord, splitWords } from '../../support/shell-words.js';

/** One of so many, counted from 1. */
export interface Rank {
  index: number;
  count: number;
}

/** Where an example stood when it was anchored. It tells twins apart: examples with the same code. */
export interface Context {
  /** The `pageOf` its chapter. For the defaults of a chapter, this is the only field. */
  page: string;
  /** The `kindOf` its tags. */
  kind: string;
  /** Among the twins with this page and kind. */
  copy: Rank;
  /** Among the chapter's examples. Kept only if it has such twins. */
  place?: Rank;
  /** How the fingerprints of the chapter's previous and next example begin; `EDGE` where there is none. */
  near: string[];
  /** A mark for each other page and kind that has a twin. */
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
