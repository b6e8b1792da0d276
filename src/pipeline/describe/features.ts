import { setImmediate } from 'node:timers/promises';
import { type Cache, remember } from '../../cache/cache.js';
import { textOf } from '../../example/example.js';
import type { PreparedExample } from '../../props/prepare.js';
import { groupBy } from '../../support/collections.js';

/** The features of each example. They are cached by chapter, as a file for each example costs more than it saves. */
export async function featuresOf(
  examples: Iterable<PreparedExample>,
  cache: Cache,
): Promise<Map<PreparedExample, string[]>> {
  const features = new Map<PreparedExample, string[]>();
  for (const chapter of groupBy(examples, ({ book, file }) => `${book.name}/${file}`).values()) {
    // Yielding lets the scheduler start the next job as soon as one ends.
    await setImmediate();
    // The lines of our header and wrapper have no origin.
    const codes = chapter.map(({ sourceLines }) => textOf(sourceLines.filter(({ origin }) => origin)));
    const found = await remember(cache, ['features', ...codes], async () => {
      const { detectFeatures } = await import('../../rust/features/detect.js');
      return codes.map(detectFeatures);
    });
    chapter.forEach((example, index) => features.set(example, found[index] ?? []));
  }
  return features;
}
