import { follows, siblingLists, type Token } from '../../../rust/tokens.js';

/** What each example's module is called in a batch, before its number. */
export const MODULE_PREFIX = 'bookrunner_batch_';

/** Whether a path could mean something else once the crate root is a module, even with `crate::` redirected. */
export function leavesItsModule(trees: Token[], words: Set<string>): boolean {
  if ([...words].some((word) => word.startsWith(MODULE_PREFIX))) return true;
  // A macro can take a path apart, print it, or move it to another depth.
  const hasMacros = words.has('macro_rules') || words.has('macro') || words.has('stringify');
  if (words.has('super') && (hasMacros || climbsPastRoot(trees))) return true;
  if (!words.has('crate')) return false;
  return siblingLists(trees).some(
    (tokens) =>
      tokens.some((token, index) => {
        const isVisibility = tokens.length === 1;
        const isImport = follows(tokens, index - 1, 'extern') && !follows(tokens, index + 1, 'self');
        return (
          token.text === 'crate' &&
          !isVisibility &&
          !isImport &&
          (hasMacros || !isRedirectable(tokens, index))
        );
      }) || tokens.some((token, index) => isLoneCrate(token) && !follows(tokens, index - 1, 'pub', '(')),
  );
}

/** The offsets just after each `crate` that begins a path. */
export function cratePathOffsets(trees: Token[]): number[] {
  return siblingLists(trees).flatMap((tokens) =>
    tokens
      .filter((token, index) => token.text === 'crate' && isRedirectable(tokens, index))
      .map((token) => token.end),
  );
}

function isLoneCrate(token: Token): boolean {
  return token.kind === 'group' && token.children.length === 1 && follows(token.children, 0, 'crate');
}

function isRedirectable(tokens: Token[], index: number): boolean {
  const next = tokens[index + 2];
  const namesTheRoot = [next, ...(next?.kind === 'group' ? next.children : [])].some(
    (token) => token?.text === 'self',
  );
  return follows(tokens, index + 1, '::') && !namesTheRoot;
}

/** Alone, a `super` above the root is an error. In a batch it is the batch's root. */
export function climbsPastRoot(trees: Token[]): boolean {
  const pending = [{ tokens: trees, depth: 0 }];
  for (const { tokens, depth } of pending) {
    let climbed = 0;
    for (const [index, token] of tokens.entries()) {
      if (token.text === 'super' && ++climbed > depth) return true;
      if (token.kind === 'group') {
        // `super::{super::x}` goes on climbing inside the braces.
        const inner = follows(tokens, index - 2, 'mod') ? depth + 1 : depth - climbed;
        pending.push({ tokens: token.children, depth: inner });
      }
      if (token.text !== 'super' && token.text !== '::') climbed = 0;
    }
  }
  return false;
}
