// Decides whether an example that includes files can be batched.
import { isAbsolute } from 'node:path';
import type { Environment } from '../../../config/environment.js';
import { declaresModuleFile, FILE_READERS, readsFiles } from '../../../rust/file-use.js';
import { follows, siblingLists, splitAtCommas, type Token, tokenize, wordsIn } from '../../../rust/tokens.js';
import { readTextFile } from '../../../support/text-file.js';

// The file is read again for each example that includes it.
const LARGEST_INCLUDED_BYTES = 256 * 1024;

// The batch rewrites or checks these words only in the example's own text, so included code may not have them.
const ROOT_WORDS = ['crate', 'super', 'main', 'macro_use'];

/**
 * The code that the example takes in with `include!`, which has the same hazards as its own. Undefined if it reads a
 * file that a module of a batch might not find, or whose code would mean something else there.
 */
export function includedCode(trees: Token[], env: Environment): Token[] | undefined {
  if (!readsFiles(trees)) return [];
  if (declaresModuleFile(trees)) return undefined;
  const included: Token[] = [];
  for (const tokens of siblingLists(trees)) {
    for (const [index, { text, start, end }] of tokens.entries()) {
      const name = text.replace(/^r#/, '');
      const argument = macroArgument(tokens, index);
      // A bare `concat` or `env` may define or import a different macro of that name.
      if (!argument && ['concat', 'env'].includes(name) && !follows(tokens, index + 1, '::'))
        return undefined;
      if (!FILE_READERS.includes(name)) continue;
      const path = argument && textOf(argument, env);
      if (path === undefined || !isAbsolute(path)) return undefined;
      const children = name === 'include' ? codeOf(path) : [];
      if (!children) return undefined;
      included.push({ kind: 'group', text: '{', children, start, end });
    }
  }
  return included;
}

function macroArgument(tokens: Token[], name: number): Token[] | undefined {
  const group = tokens[name + 2];
  return follows(tokens, name + 1, '!') && group?.kind === 'group' ? group.children : undefined;
}

/** The value of a plain string, of `env!` of one, or of `concat!` of those. */
function textOf(tokens: Token[], env: Environment, isNested = false): string | undefined {
  const [first] = tokens;
  if (tokens.length === 1) return first?.kind === 'string' ? /^"([^\\]*)"$/.exec(first.text)?.[1] : undefined;
  const argument = tokens.length === 3 ? macroArgument(tokens, 0) : undefined;
  if (argument?.length === 1 && first?.text === 'env') {
    const name = textOf(argument, env) ?? '';
    return Object.hasOwn(env, name) ? env[name] : undefined;
  }
  if (!argument || first?.text !== 'concat' || isNested) return undefined;
  const texts = splitAtCommas(argument)
    .filter(({ length }) => length > 0)
    .map((piece) => textOf(piece, env, true));
  return texts.includes(undefined) ? undefined : texts.join('');
}

function codeOf(path: string): Token[] | undefined {
  const file = readTextFile(path, LARGEST_INCLUDED_BYTES);
  if (file.error !== undefined) return undefined;
  const { trees, wellFormed } = tokenize(file.text);
  const words = wordsIn(trees);
  const redefinesPaths = words.has('macro_rules') && (words.has('concat') || words.has('env'));
  const isPlain = wellFormed && !readsFiles(trees) && !ROOT_WORDS.some((word) => words.has(word));
  return isPlain && !redefinesPaths ? trees : undefined;
}
