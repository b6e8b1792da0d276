// Inspects a batch's macro expansion for hazards that an example's own tokens do not show.
import { splitBody } from '../../../rust/statements.js';
import { follows, siblingLists, type Token, tokenize } from '../../../rust/tokens.js';
import { climbsPastRoot, MODULE_PREFIX } from './paths.js';

const MODULE_PATH = new RegExp(`::\\s*${MODULE_PREFIX}`);

/** The modules of an expanded batch in which no path leads to the batch's root. */
export function containedModulesIn(expanded: string): Set<string> {
  const { trees, wellFormed } = tokenize(expanded);
  const names = (wellFormed ? splitBody(trees).statements : []).flatMap(({ keyword, name, tokens }) => {
    const body = tokens.at(-1);
    if (keyword !== 'mod' || name === undefined || body?.kind !== 'group') return [];
    return climbsPastRoot(body.children) || namesTheRoot(body.children) ? [] : name;
  });
  return new Set(names);
}

/** Whether a macro wrote a `crate::` path or a `module_path!`. Only the example's own `crate::` paths are redirected. */
function namesTheRoot(trees: Token[]): boolean {
  return siblingLists(trees).some((tokens) =>
    tokens.some(({ kind, text }, index) =>
      kind === 'string'
        ? MODULE_PATH.test(text)
        : follows(tokens, index, 'crate', '::') && !tokens[index + 2]?.text.startsWith(MODULE_PREFIX),
    ),
  );
}
