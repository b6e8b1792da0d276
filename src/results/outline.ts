import { groupBy } from '../support/collections.js';
import type { ExampleResult } from './schema.js';

/** A book or a chapter that has examples somewhere below it. */
export interface OutlineNode {
  /** What the ids below it begin with. */
  id: string;
  title: string;
  /** Its own examples. */
  examples: ExampleResult[];
  /** Its own examples and those of every chapter below. */
  all: ExampleResult[];
  children: OutlineNode[];
}

/** The books, each with its tree of chapters. */
export function outlineOf(examples: readonly ExampleResult[]): OutlineNode[] {
  const paths = new Map(examples.map((example) => [example, example.id.split('/').slice(0, -1)]));
  const depthOf = (example: ExampleResult): number => paths.get(example)?.length ?? 0;

  function level(below: readonly ExampleResult[], depth: number): OutlineNode[] {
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
