import { groupBy } from '../support/collections.js';
import type { ExampleResult } from './schema.js';

type Placed = Pick<ExampleResult, 'id' | 'book' | 'chapters'>;

/** A book or a chapter that has examples somewhere below it. */
export interface OutlineNode<T = ExampleResult> {
  /** What the ids below it begin with. */
  id: string;
  title: string;
  /** Its own examples. */
  examples: T[];
  /** Its own examples and those of every chapter below. */
  all: T[];
  children: OutlineNode<T>[];
}

/** The books, each with its tree of chapters. */
export function outlineOf<T extends Placed>(examples: readonly T[]): OutlineNode<T>[] {
  const paths = new Map(examples.map((example) => [example, example.id.split('/').slice(0, -1)]));
  const depthOf = (example: T): number => paths.get(example)?.length ?? 0;

  function level(below: readonly T[], depth: number): OutlineNode<T>[] {
    const groups = groupBy(below, (example) => paths.get(example)?.slice(0, depth).join('/') ?? '');
    return [...groups].map(([id, all]) => ({
      id,
      title: (depth === 1 ? all[0]?.book : all[0]?.chapters[depth - 2]) || id.slice(id.lastIndexOf('/') + 1),
      examples: all.filter((example) => depthOf(example) <= depth),
      all,
      children: level(
        all.filter((example) => depthOf(example) > depth),
        depth + 1,
      ),
    }));
  }

  return level(examples, 1);
}
