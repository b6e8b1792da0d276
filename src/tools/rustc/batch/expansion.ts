// What the macros of a crate expand to in a batch, which an example's tokens do not show.
import { splitBody } from '../../../rust/statements.js';
import { follows, siblingLists, type Token, tokenize } from '../../../rust/tokens.js';
import { climbsPastRoot, MODULE_PREFIX } from './paths.js';

const MODULE_PATH = new RegExp(`::\\s*${MODULE_PREFIX}`);

/** Of a batch with its macros expanded, the modules in which no path leads to the batch's root. */
export function containedModulesIn(expanded: string): Set<string> {
  const { trees, wellFormed } = tokenize(expanded);
  const names = (wellFormed ? splitBody(trees).statements : []).flatMap(({ keyword, name, tokens }) => {
    const body = tokens.at(-1);
    if (keyword !== 'mod' || name === undefined || body?.kind !== 'group') return [];
    return climbsPastRoot(body.children) || namesTheRoot(body.children) ? [] : name;
  });
  return new Set(names);
}

/** The example's own `crate::` paths lead on to its module. Those that a macro writes do not, nor does `module_path!`. */
function namesTheRoot(trees: Token[]): boolean {
  return siblingLists(trees).some((tokens) =>
    tokens.some(({ kind, text }, index) =>
      kind === 'string'
        ? MODULE_PATH.test(text)
        : follows(tokens, index, 'crate', '::') && !tokens[index + 2]?.text.startsWith(MODULE_PREFIX),
    ),
  );
}
