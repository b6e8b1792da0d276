import { follows, siblingLists, tokenize } from './tokens.js';

const READERS = ['env', 'option_env', 'var', 'var_os'];

/** The environment variables that the code reads by a literal name. */
export function variablesReadBy(source: string): string[] {
  if (!READERS.some((word) => source.includes(word))) return [];
  const names = siblingLists(tokenize(source).trees).flatMap((tokens) =>
    tokens.flatMap(({ text }, index) => {
      if (!READERS.includes(text)) return [];
      const call = tokens[index + (follows(tokens, index + 1, '!') ? 2 : 1)];
      const name = call?.kind === 'group' ? call.children[0] : undefined;
      return name?.kind === 'string' ? [name.text.slice(1, -1)] : [];
    }),
  );
  return [...new Set(names)];
}
