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

/** What else examples with the same code must share to be paired, from the most telling down. */
const ROUNDS: Trait[][] = [
  [book, page, kind],
  [book, chapter, kind],
  [book, kind, props],
  [book, kind],
  [book, page],
  [book],
];

/**
 * Gives each new example its old self: the one with the same code, or without fingerprints the same id.
 * With `isWhole` false, either list may lack examples that its books had.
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

  /** Twins keep their order while lines shift. If some came or went, the order no longer says which is which. */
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

/** Such a book may only have changed its title. */
function inBooksMissingFrom(
  examples: readonly ExampleResult[],
  others: readonly ExampleResult[],
): ExampleResult[] {
  const books = new Set(others.map(book));
  return examples.filter((example) => !books.has(example.book));
}
