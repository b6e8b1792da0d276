import { basename, dirname, join, resolve } from 'node:path';
import { attributePath, splitBody } from './statements.js';
import { stringValue } from './string-value.js';
import { follows, siblingLists, type Token } from './tokens.js';

/** The paths that a file may load as code, by `mod x;` or `include!`, whether or not it is a crate's root. */
export function codeFilesOf(path: string, trees: Token[]): string[] {
  const folder = dirname(path);
  const files = siblingLists(trees).flatMap((tokens) =>
    tokens.flatMap((token, index) => {
      const isIncluded = token.kind === 'group' && follows(tokens, index - 2, 'include', '!');
      const argument = isIncluded ? token.children[0] : undefined;
      return argument?.kind === 'string' ? resolve(folder, stringValue(argument.text)) : [];
    }),
  );
  const modules = [
    { tokens: trees, pathStarts: [folder], folders: [folder, join(folder, basename(path, '.rs'))] },
  ];
  for (const { tokens, pathStarts, folders } of modules) {
    for (const item of splitBody(tokens).statements) {
      if (item.keyword !== 'mod' || item.name === undefined) continue;
      const given = item.attributes.find((attribute) => attributePath(attribute) === 'path')?.tokens[2];
      const { name } = item;
      const places = given
        ? pathStarts.map((start) => resolve(start, stringValue(given.text)))
        : folders.map((start) => join(start, name));
      const body = item.tokens.at(-1);
      if (body?.kind === 'group')
        modules.push({ tokens: body.children, pathStarts: places, folders: places });
      else
        files.push(...(given ? places : places.flatMap((place) => [`${place}.rs`, join(place, 'mod.rs')])));
    }
  }
  return files;
}
