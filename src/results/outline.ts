import type { ExampleResult } from './schema.js';

type Placed = Pick<ExampleResult, 'id' | 'book' | 'chapters'>;

/** A book or a chapter that has examples somewhere below it. */
export interface OutlineNode<T = ExampleResult> {
  /** The common prefix of the ids below this node. */
  id: string;
  title: string;
  /** The examples directly in this node. */
  examples: T[];
  /** The examples in this node and all its descendants. */
  all: T[];
  children: OutlineNode<T>[];
}

/** The books, each with its tree of chapters. */
export function outlineOf<T extends Placed>(examples: readonly T[]): OutlineNode<T>[] {
  const books: OutlineNode<T>[] = [];
  const nodes = new Map<string, OutlineNode<T>>();
  for (const example of examples) {
    const { id } = example;
    let parent: OutlineNode<T> | undefined;
    for (let depth = 0, end = id.indexOf('/'); end >= 0; depth++, end = id.indexOf('/', end + 1)) {
      const path = id.slice(0, end);
      let node = nodes.get(path);
      if (!node) {
        const title =
          (parent ? example.chapters[depth - 1] : example.book) || path.slice(path.lastIndexOf('/') + 1);
        node = { id: path, title, examples: [], all: [], children: [] };
        nodes.set(path, node);
        (parent?.children ?? books).push(node);
      }
      node.all.push(example);
      parent = node;
    }
    // An id without a book can come only from a results file that bookrunner did not write.
    if (parent) parent.examples.push(example);
    else books.push({ id: '', title: example.book, examples: [example], all: [example], children: [] });
  }
  return books;
}
