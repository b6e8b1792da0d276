import { follows, siblingLists, type Token, tokenize, wordsIn } from '../tokens.js';
import { type Definition, definitionsIn } from './definitions.js';
import { offsetAt, type Position, positionAt } from './positions.js';

/**
 * Tells which positions lie in code that the function at `start` may run, judging by the names that it mentions.
 * When in doubt the answer is yes, because a cover that is left out could never fail its harness.
 */
export function reachableFrom(source: string, start: Position | undefined): (position: Position) => boolean {
  const definitions = definitionsIn(tokenize(source).trees).filter(
    ({ statement }) => !['impl', 'mod'].includes(statement.keyword ?? ''),
  );
  const around = (position: Position): Definition | undefined => {
    const offset = offsetAt(source, position);
    return definitions.findLast(({ statement }) => statement.start <= offset && offset < statement.end);
  };
  const defined = new Set(
    definitions.flatMap(({ statement }) => (statement.keyword === 'use' ? [] : statement.name)),
  );
  const mentioned = new Set<string>();
  const isMentioned = ({ statement: { keyword, name = '', tokens }, owner }: Definition): boolean => {
    // An import matters only where it renames.
    if (keyword === 'use') return aliasesIn(tokens).some((alias) => mentioned.has(alias));
    if (owner?.type !== undefined && defined.has(owner.type) && !mentioned.has(owner.type)) return false;
    // Operators, `drop` and `kani::any` call the methods of foreign traits without naming them.
    return mentioned.has(name) || (owner?.trait !== undefined && !defined.has(owner.trait));
  };

  const reached = new Set<Definition>();
  for (
    let next = start && around(start);
    next;
    next = definitions.find((other) => !reached.has(other) && isMentioned(other))
  ) {
    reached.add(next);
    const { tokens, attributes, name } = next.statement;
    const own = tokens.findIndex(({ text }) => text === name);
    const used = [
      ...tokens.filter((_, index) => index !== own),
      ...attributes.flatMap(({ tokens }) => tokens),
    ];
    for (const word of wordsIn(used)) mentioned.add(word);
  }
  return (position) => {
    const definition = around(position);
    return definition !== undefined && reached.has(definition);
  };
}

function aliasesIn(tokens: Token[]): string[] {
  return siblingLists(tokens).flatMap((list) =>
    list.filter((_, index) => follows(list, index - 1, 'as')).map(({ text }) => text),
  );
}

/** The calls of the function `kani::cover`, which unlike the macro cannot declare itself to the runtime. */
export function coverCallsIn(source: string): (Position & { description: string })[] {
  const { trees } = tokenize(source);
  const macros = definitionsIn(trees).filter(({ statement }) => statement.keyword === 'macro_rules');
  return siblingLists(trees).flatMap((tokens) =>
    tokens.flatMap(({ start }, index) => {
      const input = follows(tokens, index, 'kani', '::', 'cover', '(') ? tokens[index + 3] : undefined;
      // In a macro, the runtime sees the call at the place where the macro is used.
      if (
        input?.kind !== 'group' ||
        macros.some(({ statement }) => statement.start <= start && start < statement.end)
      )
        return [];
      const message = input.children.findLast(({ kind }) => kind === 'string')?.text.slice(1, -1);
      const isRooted = follows(tokens, index - 1, '::');
      return [
        {
          ...positionAt(source, isRooted ? (tokens[index - 1]?.start ?? start) : start),
          description: message ?? 'cover',
        },
      ];
    }),
  );
}
