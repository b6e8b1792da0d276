import type { Token } from './tokens.js';

/**
 * Whether the code may implement a foreign trait for a foreign type, as in `impl Index<Mine> for u8`. Such an impl
 * is visible to the whole crate, and can change type inference for other examples in a batch.
 */
export function hasForeignImpl(lists: Token[][]): boolean {
  const own = new Set<string>();
  for (const tokens of lists) {
    for (const [index, { text }] of tokens.entries()) {
      const name = tokens[index + 1];
      if (['struct', 'enum', 'union', 'trait'].includes(text) && name?.kind === 'word') own.add(name.text);
    }
  }
  return lists.some((tokens) =>
    tokens.some((token, index) => {
      const header = token.text === 'impl' ? headerAfter(tokens, index) : [];
      const split = header.findIndex(({ text }) => text === 'for');
      // Without `for` it is an inherent impl or an `impl Trait` type, unless a macro supplies the rest.
      if (split < 0) return header.some(({ text }) => text === '$');
      const [trait, type] = [header.slice(0, split), header.slice(split + 1)];
      return !namesOwn(trait, own) && !namesOwn(type, own);
    }),
  );
}

/** The tokens between `impl` and its body or `where`, less everything in angle brackets. */
function headerAfter(tokens: Token[], impl: number): Token[] {
  const header: Token[] = [];
  let angles = 0;
  for (let index = impl + 1, token = tokens[index]; token; token = tokens[++index]) {
    if (angles === 0 && ['{', ';', 'where', 'impl'].includes(token.text)) break;
    if (token.text === '<') angles++;
    else if (token.text === '>') angles--;
    else if (angles === 0) header.push(token);
    if (angles < 0) break;
  }
  return header;
}

/** Only a bare name counts: `fmt::Error` is not the example's own `Error`. */
function namesOwn(path: Token[], own: Set<string>): boolean {
  const [name, ...rest] = path.filter(({ text }) => text !== 'dyn');
  return name !== undefined && rest.length === 0 && own.has(name.text);
}
