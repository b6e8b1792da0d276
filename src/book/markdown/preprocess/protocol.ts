// The JSON that mdBook exchanges with a preprocessor.
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod';
import { errorMessage } from '../../../support/errors.js';
import { asTable, type Table } from '../overrides.js';

export type Item = { Chapter: ChapterItem } | { PartTitle: string } | 'Separator';

export interface ChapterItem {
  name: string;
  content: string;
  number?: number[] | null;
  sub_items: Item[];
  /** The path that the chapter is published under. A draft has none. */
  path?: string | null;
  /** The file that the chapter was read from. */
  source_path?: string | null;
  parent_names: string[];
}

export interface Context {
  root: string;
  config: Table;
  mdbookVersion: string;
}

const itemsSchema: z.ZodType<Item[]> = z.array(
  z.union([
    z.literal('Separator'),
    z.object({ PartTitle: z.string() }),
    z.object({
      Chapter: z.object({
        name: z.string(),
        content: z.string(),
        number: z.array(z.number()).nullish(),
        sub_items: z.lazy(() => itemsSchema),
        path: z.string().nullish(),
        source_path: z.string().nullish(),
        parent_names: z.array(z.string()),
      }),
    }),
  ]),
);

/** mdBook 0.4 calls the chapters `sections`, and 0.5 `items`. Each ignores the other's key, so both are sent. */
export function requestOf({ root, config, mdbookVersion }: Context, items: Item[]): string {
  const book = { authors: [], language: 'en', src: 'src', ...asTable(config.book) };
  const context = { root, config: { ...config, book }, renderer: 'test', mdbook_version: mdbookVersion };
  return JSON.stringify([context, { items, sections: items, __non_exhaustive: null }]);
}

export function readReply(stdout: string, sent: Item[]): { items: Item[] } | { error: string } {
  try {
    const { items, sections } = asTable(JSON.parse(stdout));
    // A script may return both keys, having changed only the one that it knows. The changed one is its answer.
    const answers = [items, sections].filter((answer) => answer !== undefined);
    const parsed = itemsSchema.safeParse(
      answers.find((answer) => !isDeepStrictEqual(answer, sent)) ?? answers[0],
    );
    if (parsed.success) return { items: parsed.data };
    return { error: "its `items` or `sections` are not mdBook's chapters" };
  } catch (error) {
    return { error: errorMessage(error) };
  }
}

/** Every chapter, depth first. */
export function chaptersIn(items: readonly Item[]): ChapterItem[] {
  return items.flatMap((item) =>
    item !== 'Separator' && 'Chapter' in item ? [item.Chapter, ...chaptersIn(item.Chapter.sub_items)] : [],
  );
}
