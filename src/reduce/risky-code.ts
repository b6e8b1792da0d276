// Keeps a reduction from making a program dangerous to run.
import { flatten, leavesOf } from '../rust/construct.js';
import { KEYWORDS } from '../rust/keywords.js';
import { follows, type Token, tokenize, wordsIn } from '../rust/tokens.js';
import { chunksOf } from './coarse-passes.js';

// An edit near an unsafe word can add undefined behaviour. One near an outward word can change which files, programs or
// hosts the program touches.
const UNSAFE_WORDS = ['unsafe', 'no_mangle', 'export_name', 'link_section', 'global_asm'];
const OUTWARD_WORDS = ['fs', 'File', 'OpenOptions', 'Command', 'net', 'os'];
const RISKY_WORDS = [...UNSAFE_WORDS, ...OUTWARD_WORDS];
// Removing one of these lets code run that the example never reached.
const LEAVING_WORDS = ['return', 'exit', 'abort', 'panic', 'loop'];
// Names so common that following them would tie every statement to the risky code.
const SHARED_BY_ALL = ['std', 'core', 'alloc', 'println', 'assert', 'assert_eq', 'allow', 'unused'];

/**
 * A test that admits a candidate only if it has no risky code left, or still has all of it, together with every
 * item and statement of `main` that shares a name with it, directly or through others.
 */
export function keepsRiskyCode(original: string): (candidate: string) => boolean {
  const isRisky = (words: ReadonlySet<string>): boolean => RISKY_WORDS.some((word) => words.has(word));
  const units = unitsOf(tokenize(original).trees).map((tokens) => ({ tokens, words: wordsIn(tokens) }));
  if (!units.some(({ words }) => isRisky(words))) return () => true;

  const names = new Set([...RISKY_WORDS, ...LEAVING_WORDS]);
  const kept = new Set<(typeof units)[number]>();
  for (let size = -1; size < kept.size;) {
    size = kept.size;
    for (const unit of units.filter(({ words }) => [...words].some((word) => names.has(word)))) {
      kept.add(unit);
      for (const word of unit.words)
        if (!KEYWORDS.has(word) && !SHARED_BY_ALL.includes(word)) names.add(word);
    }
  }
  const join = (leaves: { text: string }[]): string => ` ${leaves.map(({ text }) => text).join(' ')} `;
  const texts = units.filter((unit) => kept.has(unit)).map(({ tokens }) => join(flatten(tokens, original)));
  return (candidate) => {
    if (!isRisky(wordsIn(tokenize(candidate).trees))) return true;
    const text = join(leavesOf(candidate));
    let position = 0;
    return texts.every((unit) => {
      const at = text.indexOf(unit, position);
      position = at + unit.length - 1;
      return at >= 0;
    });
  };
}

/** The top-level items, with `main` replaced by its statements. */
function unitsOf(trees: Token[]): Token[][] {
  return chunksOf(trees).flatMap((item) => {
    const body = item.at(-1);
    return follows(item, 0, 'fn', 'main') && body?.kind === 'group' ? chunksOf(body.children) : [item];
  });
}
