// Why an example could behave differently as a module of a batch than as a crate of its own.
// One that merely fails there is rerun alone, so what must be caught is whatever could make an example, or a
// neighbour, pass wrongly. Each rule errs on the side of running alone.
import { readsFiles } from '../../../rust/file-use.js';
import { attributePath, type Body, type Statement } from '../../../rust/statements.js';
import { follows, siblingLists, type Token, wordsIn } from '../../../rust/tokens.js';
import { LINKAGE_WORDS } from '../arguments.js';
import { hasForeignImpl } from './foreign-impls.js';
import { leavesItsModule } from './paths.js';

const HAZARDOUS_WORDS: Record<string, readonly string[]> = {
  'acts on the whole program': [...LINKAGE_WORDS, 'macro_export'],
  'denies lints, some of which look at the whole crate': ['deny', 'forbid'],
  'can see where it is compiled': [
    'module_path',
    'type_name',
    'type_name_of_val',
    'Location',
    'location',
    'Backtrace',
  ],
  'can see which program it is': ['current_exe', 'args_os', 'vars_os', 'parent_id'],
};

// The `Debug` output of these holds a type's path, or a hash of it.
const PRINT_THEIR_TYPE = ['PhantomData', 'MaybeUninit', 'TypeId', 'type_id'];

/** The reason to run this crate alone, if there is one. */
export function hazardOf(trees: Token[], body: Body, edition: string): string | undefined {
  const words = wordsIn(trees);
  const lists = siblingLists(trees);
  const anywhere = (test: (tokens: Token[], index: number) => boolean): boolean =>
    lists.some((tokens) => tokens.some((_, index) => test(tokens, index)));

  for (const [reason, hazardous] of Object.entries(HAZARDOUS_WORDS)) {
    if (hazardous.some((word) => words.has(word))) return reason;
  }
  if (!body.innerAttributes.every((attribute) => ['allow', 'warn'].includes(attributePath(attribute)))) {
    return 'has a crate attribute';
  }
  if (body.statements.some(({ kind }) => kind === 'other')) return 'has more than items at its top level';
  if (!plainMainOf(body)) return 'has a `main` that rustc must judge as an entry point';
  if (readsFiles(trees)) return 'reads files';
  if (leavesItsModule(trees, words)) return 'has a path that could lead out of its module';
  if (words.has('impl') && hasForeignImpl(lists))
    return "has an impl that could steer a neighbour's inference";
  if (words.has('env') && (words.has('args') || words.has('vars'))) return 'can see which program it is';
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

/** The crate's `main`, if being callable is all that rustc would ask of it: no attribute, generic or qualifier. */
export function plainMainOf({ statements }: Body): Statement | undefined {
  const [main, ...others] = statements.filter(({ keyword, name }) => keyword === 'fn' && name === 'main');
  const code = main?.tokens.at(-1);
  if (!main || others.length > 0 || code?.kind !== 'group' || follows(code.children, 0, '#', '!'))
    return undefined;
  const signature = main.tokens.slice(follows(main.tokens, 0, 'pub') ? 1 : 0, -1);
  const words = wordsIn(signature);
  const isPlain =
    main.attributes.every((attribute) => attributePath(attribute) === 'allow') &&
    follows(signature, 0, 'fn', 'main', '(') &&
    !words.has('where') &&
    !words.has('impl');
  return isPlain ? main : undefined;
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

/** A batch is one assembly file: directives last, and labels can be reached from any function. */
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
