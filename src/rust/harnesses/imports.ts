import { splitAtCommas, type Token } from '../tokens.js';

interface Import {
  /** The name that the import brings into scope, or `*`. */
  name: string;
  path: string[];
}

/** Each leaf of a `use` declaration. */
export function importsOf(declaration: Token[]): Import[] {
  const imports: Import[] = [];
  const start = declaration.findIndex(({ text }) => text === 'use') + 1;
  const pending = [{ prefix: [] as string[], tree: declaration.slice(start) }];
  for (const { prefix, tree } of pending) {
    const words = tree.filter(({ kind }) => kind === 'word').map(({ text }) => text.replace('r#', ''));
    const path = [...prefix, ...(words.includes('as') ? words.slice(0, -2) : words)];
    const group = tree.find((token) => token.kind === 'group');
    if (group) {
      for (const tree of splitAtCommas(group.children)) pending.push({ prefix: path, tree });
    } else if (tree.some(({ text }) => text === '*')) {
      imports.push({ name: '*', path });
    } else if (words.length > 0) {
      if (path.at(-1) === 'self') path.pop();
      imports.push({ name: (words.includes('as') ? words : path).at(-1) ?? '', path });
    }
  }
  return imports;
}
