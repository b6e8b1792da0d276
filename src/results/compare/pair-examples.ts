// Pairs the examples of two runs one to one, from their results alone. props/anchor/ cannot do this: it leaves an
// ambiguous match open, which here would report an unchanged example as removed and added.
import { posix } from 'node:path';
import { kindOf, pageOf } from '../../example/page-and-kind.js';
import { parseTags } from '../../example/tags.js';
import { groupBy } from '../../support/collections.js';
import type { ExampleResult } from '../schema.js';

type Trait = (example: ExampleResult) => unknown;

const id: Trait = (example) => example.id;
const book: Trait = (example) => example.book;
const page: Trait = (example) => pageOf(example.file);
const chapter: Trait = (example) => posix.dirname(example.id);
const props: Trait = (example) => example.props.map(({ text }) => text);
const kind: Trait = ({ tags, edition }) => {
  const parsed = parseTags(tags ?? '');
  return [parsed && kindOf(parsed, edition), edition];
};

/** Traits that examples with the same code must also share to be paired, from the strictest round to the loosest. */
const ROUNDS: Trait[][] = [
  [book, page, kind],
  [book, chapter, kind],
  [book, kind, props],
  [book, kind],
  [book, page],
  [book],
];

/**
 * Maps each new example to its old counterpart: by code, or by id if fingerprints are missing. If `isWhole` is
 * false, either list may lack some of its books' examples.
 */
export function pairExamples(
  older: readonly ExampleResult[],
  newer: readonly ExampleResult[],
  isWhole: boolean,
): Map<ExampleResult, ExampleResult> {
  const pairs = new Map<ExampleResult, ExampleResult>();
  const free = new Set(older);

  function pairInOrder(olds: ExampleResult[], news: ExampleResult[]): void {
    for (const [index, example] of news.entries()) {
      const old = olds[index];
      if (old && free.delete(old)) pairs.set(example, old);
    }
  }

  function round(
    traits: Trait[],
    pair: typeof pairInOrder,
    olds: readonly ExampleResult[] = older,
    news: readonly ExampleResult[] = newer,
  ): void {
    const keyOf = (example: ExampleResult): string => JSON.stringify(traits.map((trait) => trait(example)));
    const oldGroups = groupBy(
      olds.filter((example) => free.has(example)),
      keyOf,
    );
    const unpaired = news.filter((example) => !pairs.has(example));
    for (const [key, group] of groupBy(unpaired, keyOf)) pair(oldGroups.get(key) ?? [], group);
  }

  /** Pairs examples with the same code by their order, which is reliable only if none was added or removed. */
  function pairTwins(olds: ExampleResult[], news: ExampleResult[]): void {
    if (isWhole && olds.length === news.length) return pairInOrder(olds, news);
    for (const traits of [[id, props], [props], [id], []]) round(traits, pairInOrder, olds, news);
  }

  if (!haveFingerprints([...older, ...newer])) {
    round([id], pairInOrder);
    return pairs;
  }
  const code: Trait = (example) => example.fingerprint;
  for (const traits of ROUNDS) round([code, ...traits], pairTwins);
  round([code, page], pairTwins, inBooksMissingFrom(older, newer), inBooksMissingFrom(newer, older));
  return pairs;
}

export function haveFingerprints(examples: readonly ExampleResult[]): boolean {
  return examples.every(({ fingerprint }) => fingerprint !== undefined);
}

/** The examples of the books that `others` lacks. Such a book may only have been renamed. */
function inBooksMissingFrom(
  examples: readonly ExampleResult[],
  others: readonly ExampleResult[],
): ExampleResult[] {
  const books = new Set(others.map(book));
  return examples.filter((example) => !books.has(example.book));
}
