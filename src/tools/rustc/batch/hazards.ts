// Why an example could behave differently as a module of a batch than as a crate of its own.
// An example that does not build there is built alone. So the rules must catch what could build only in a batch, and
// what could make an example or its neighbour run differently. Each errs on the side of running alone.
import { hasForeignImpl } from '../../../rust/foreign-impls.js';
import { attributePath, type Body, type Statement } from '../../../rust/statements.js';
import { follows, siblingLists, type Token, wordsIn } from '../../../rust/tokens.js';
import { type Compilation, LINKAGE_WORDS } from '../arguments.js';
import { macroUsesOf, SHAREABLE_ATTRIBUTES } from './crate-root.js';
import { includedCode } from './includes.js';
import { leavesItsModule } from './paths.js';

const HAZARDOUS_WORDS: Record<string, readonly string[]> = {
  'acts on the whole program': [...LINKAGE_WORDS, 'macro_export'],
  'forbids a lint, which the rest of a batch may need to allow': ['forbid'],
  'can see where it is compiled': [
    'module_path',
    'type_name',
    'type_name_of_val',
    'Location',
    'location',
    'Backtrace',
  ],
  'can read its executable': ['current_exe'],
};

// The `Debug` output of these types includes a type's path, or a hash of it.
const PRINT_THEIR_TYPE = ['PhantomData', 'MaybeUninit', 'TypeId', 'type_id'];

// These lints look at the whole crate, where a neighbour could satisfy them.
const CRATE_WIDE_LINTS = ['missing_docs', 'unused_crate_dependencies'];

/** The reason to run this crate alone, if there is one. */
export function hazardOf(
  ownTrees: Token[],
  body: Body,
  { edition, env, hasPackage }: Pick<Compilation, 'edition' | 'env' | 'hasPackage'>,
): string | undefined {
  const included = includedCode(ownTrees, env);
  if (!included) return 'reads files';
  const trees = [...ownTrees, ...included];
  const words = wordsIn(trees);
  const lists = siblingLists(trees);
  const anywhere = (test: (tokens: Token[], index: number) => boolean): boolean =>
    lists.some((tokens) => tokens.some((_, index) => test(tokens, index)));

  for (const [reason, hazardous] of Object.entries(HAZARDOUS_WORDS)) {
    if (hazardous.some((word) => words.has(word))) return reason;
  }
  if (!body.innerAttributes.every((attribute) => SHAREABLE_ATTRIBUTES.includes(attributePath(attribute)))) {
    return 'has a crate attribute';
  }
  const hasFeatures = body.innerAttributes.some((attribute) => attributePath(attribute) === 'feature');
  if (hasFeatures && [...words].some((word) => /^(rustc_|macro$)/.test(word)))
    return 'may reach into the compiler';
  if (words.has('deny') && (hasFeatures || mayTripCrateWideLint(body, words))) {
    return 'denies a lint that a neighbour could satisfy';
  }
  if (hasPackage && anywhere(opensExternBlock)) return "may name a symbol of a neighbour's crate";
  if (body.statements.some(({ kind }) => kind === 'other')) return 'has more than items at its top level';
  if (!plainMainOf(body, hasPackage)) return 'has a `main` that rustc must judge as an entry point';
  if (leavesItsModule(trees, words)) return 'has a path that could lead out of its module';
  if (words.has('impl') && hasForeignImpl(lists))
    return "has an impl that could steer a neighbour's inference";
  if (['file', 'column'].some((name) => words.has(name) && anywhere(mayCallMacro(name, words)))) {
    return 'can see where it is compiled';
  }
  if (PRINT_THEIR_TYPE.some((name) => words.has(name)) && anywhere(formatsForDebugging)) {
    return 'can see where it is compiled';
  }
  if (words.has('asm') && (words.has('concat') || words.has('stringify') || anywhere(isSharedAssembly))) {
    return 'has assembly that a neighbour could see';
  }
  if (edition === '2015' && anywhere(mayRedefineStd)) return 'may clash with the `std` of a 2015 crate root';
  return undefined;
}

/**
 * The crate's last `main`, if every `main` is plain: no generics or qualifiers, and no attributes except `allow`,
 * `cfg` and, with a package, a macro such as `#[tokio::main]`.
 */
export function plainMainOf({ statements }: Body, hasPackage: boolean): Statement | undefined {
  const mains = statements.filter(({ keyword, name }) => keyword === 'fn' && name === 'main');
  return mains.every((main) => isPlain(main, hasPackage)) ? mains.at(-1) : undefined;
}

function isPlain({ tokens, attributes }: Statement, hasPackage: boolean): boolean {
  const code = tokens.at(-1);
  if (code?.kind !== 'group' || follows(code.children, 0, '#', '!')) return false;
  const others = attributes.map(attributePath).filter((path) => path !== 'allow' && path !== 'cfg');
  const isRewritten = hasPackage && others.length > 0 && others.every((path) => path.includes('::'));
  const signature = tokens
    .slice(0, -1)
    .filter(({ text }) => text !== 'pub' && !(isRewritten && text === 'async'));
  const words = wordsIn(signature);
  return (
    (others.length === 0 || isRewritten) &&
    follows(signature, 0, 'fn', 'main', '(') &&
    !words.has('where') &&
    !words.has('impl')
  );
}

/**
 * Whether a lint could fire alone but not in a batch. Unused `#[macro_use]` and non-ASCII names warn by default. A
 * single `#[macro_use]` without a list is allowed, since `admit` tests whether it is needed.
 */
function mayTripCrateWideLint({ statements }: Body, words: Set<string>): boolean {
  const macroUses = statements.filter(({ keyword }) => keyword === 'extern crate').flatMap(macroUsesOf);
  return (
    macroUses.length > 1 ||
    macroUses.some(({ tokens }) => tokens.length > 1) ||
    CRATE_WIDE_LINTS.some((lint) => words.has(lint)) ||
    [...words].some((word) => /\P{ASCII}/u.test(word))
  );
}

function opensExternBlock(tokens: Token[], index: number): boolean {
  return follows(tokens, index, 'extern') && [1, 2].some((ahead) => follows(tokens, index + ahead, '{'));
}

/** `file` is a common variable, but as a macro it can also be imported or passed to another macro. */
function mayCallMacro(name: string, words: Set<string>): (tokens: Token[], index: number) => boolean {
  return (tokens, index) =>
    follows(tokens, index, name) &&
    (words.has('macro_rules') || follows(tokens, index + 1, '!') || follows(tokens, index + 1, 'as'));
}

function formatsForDebugging(tokens: Token[], index: number): boolean {
  const { kind, text = '' } = tokens[index] ?? {};
  return kind === 'string' ? /\?\s*\}/.test(text) : text === 'dbg' || text === 'Debug';
}

/** A batch is one assembly file: a directive stays in effect, and any function can reach a label. */
function isSharedAssembly(tokens: Token[], index: number): boolean {
  const token = tokens[index];
  if (token?.kind !== 'string') return false;
  const text = token.text.replace(/\\[nt]/g, '\n');
  const directiveOrLabel = /["\n;]\s*(\.|[\w.$]+\s*[:=])/;
  const localLabelUse = /\b\d+[bf]\b/;
  return directiveOrLabel.test(text) || localLabelUse.test(text);
}

function mayRedefineStd(tokens: Token[], index: number): boolean {
  if (!follows(tokens, index, 'std')) return false;
  const next = tokens[index + 2];
  return (
    !follows(tokens, index + 1, '::') ||
    (next?.kind === 'group' && next.children.some(({ text }) => text === 'self'))
  );
}
