// The order of the passes, and the bound on their attempts.
import { flatten, fragmentOf, isPlainName, leavesOf } from '../rust/construct.js';
import { tokenize } from '../rust/tokens.js';
import { isolateBlamed, removeChunks, removeComments, removeLines, unwrapBlocks } from './coarse-passes.js';
import { type Pass, programOf } from './edit.js';
import { reframe, renameAll, simplifyLiterals, simplifyTokens, unwrapGroups } from './fine-passes.js';
import { layOut, withoutBlankLines } from './layout.js';
import { countOddities } from './plausible.js';

export const MAX_ATTEMPTS = 600;
// Failures are grouped by what is left after renaming, so that step has attempts of its own.
const MAX_RENAMING_ATTEMPTS = 60;
// Past this size the fine passes would spend the attempts on a small part of the program.
const MAX_TOKENS_FOR_FINE_PASSES = 400;

export interface Oracle {
  /** Whether the candidate fails as the example does. With `line`, the tool must also report the error there. */
  holds(candidate: string, line?: number): Promise<boolean>;
  /** How many candidates to try at once. */
  width(): number;
  /** Whether a candidate need only parse. */
  isSyntaxOnly: boolean;
}

/** Shrinks one source. `best` is the smallest program so far that fails as the source does. */
export class Search {
  private attemptsLeft = MAX_ATTEMPTS;
  private readonly tried = new Set<string>();

  constructor(
    public best: string,
    private blamedLine: number | undefined,
    private readonly oracle: Oracle,
  ) {}

  async run(): Promise<void> {
    // Until `blamedLine` is cleared below, the tool must report its error on the same line: a large program may have
    // other errors, and the reduction could drift to one of them.
    await this.apply(removeComments);
    await this.apply(isolateBlamed);
    await this.repeat(removeChunks, unwrapBlocks);
    this.blamedLine = undefined;
    this.tried.clear();

    if (!tokenize(this.best).wellFormed || !(await this.tidy())) await this.repeat(removeLines);
    await this.repeat(removeChunks, unwrapBlocks);
    if (sizeOf(this.best)[1] <= MAX_TOKENS_FOR_FINE_PASSES) {
      await this.apply(renameAll, 1);
      do await this.repeat(simplifyTokens, unwrapGroups, removeChunks);
      while (await this.apply(reframe));
    }
    this.attemptsLeft = MAX_RENAMING_ATTEMPTS;
    await this.apply(renameAll);
    await this.apply(simplifyLiterals);
    await this.tidy();
  }

  /** Formats the program, and returns whether it still fails. If not, only its blank lines are removed. */
  private async tidy(): Promise<boolean> {
    const laidOut = layOut(this.best);
    for (const candidate of [laidOut, withoutBlankLines(this.best)]) {
      if (candidate !== this.best && !(await this.oracle.holds(candidate))) continue;
      this.best = candidate;
      break;
    }
    return this.best === laidOut;
  }

  private async repeat(...passes: Pass[]): Promise<void> {
    for (let hasShrunk = true; hasShrunk;) {
      hasShrunk = false;
      for (const pass of passes) hasShrunk = (await this.apply(pass)) || hasShrunk;
    }
  }

  /** Goes once through a pass's candidates. The first that holds is taken, however many are tried at once. */
  private async apply(pass: Pass, limit = Infinity): Promise<boolean> {
    const before = this.best;
    for (let from = 0; from >= 0 && this.attemptsLeft > 0;) from = await this.takeFirst(pass, from, limit);
    return this.best !== before;
  }

  /** Returns the index of the candidate that was taken, or -1. */
  private async takeFirst(pass: Pass, from: number, limit: number): Promise<number> {
    const { isSyntaxOnly } = this.oracle;
    const candidates = pass(programOf(this.best, isSyntaxOnly, this.blamedLine)).slice(0, limit);
    const [size, oddities] = [sizeOf(this.best), countOddities(this.best, isSyntaxOnly)];
    for (let next = from; next < candidates.length && this.attemptsLeft > 0;) {
      const batch: { index: number; source: string; key: string }[] = [];
      for (
        ;
        next < candidates.length && batch.length < Math.min(this.oracle.width(), this.attemptsLeft);
        next++
      ) {
        const source = candidates[next]?.() ?? '';
        // Syntax is local, so for a parser an edit that failed once fails again after changes elsewhere.
        const key =
          isSyntaxOnly && this.blamedLine === undefined
            ? editKeyOf(this.best, source)
            : source.replace(/[ \t]+/g, ' ');
        if (this.tried.has(key) || batch.some((other) => other.key === key)) continue;
        if (countOddities(source, isSyntaxOnly) <= oddities && isSmaller(sizeOf(source), size))
          batch.push({ index: next, source, key });
      }
      const verdicts = await Promise.all(
        batch.map(({ source }) => this.oracle.holds(source, this.blamedLine)),
      );
      for (const [at, { index, source, key }] of batch.entries()) {
        this.attemptsLeft--;
        if (!verdicts[at]) {
          this.tried.add(key);
          continue;
        }
        this.best = source;
        return index;
      }
    }
    return -1;
  }
}

/** The tokens that an edit removes and adds, with one token of context on each side. */
function editKeyOf(before: string, after: string): string {
  const [old = [], edited = []] = [before, after].map((source) =>
    leavesOf(source).map(({ text }) => (isPlainName(text) ? 'a' : text)),
  );
  const shortest = Math.min(old.length, edited.length);
  let [head, tail] = [0, 0];
  while (head < shortest && old[head] === edited[head]) head++;
  while (head + tail < shortest && old.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  if (head === old.length && head === edited.length) return after;
  return JSON.stringify(
    [old, edited].map((texts) => texts.slice(Math.max(head - 1, 0), texts.length - tail + 1)),
  );
}

/**
 * `fragment` counts the tokens inside any wrapper such as `fn main() {}`, and `unusual` those other than one-letter
 * names and `0`.
 */
type Size = [fragment: number, tokens: number, unusual: number, characters: number];

/** Sizes are compared lexicographically, so the wrapper only breaks ties between equally long fragments. */
function sizeOf(source: string): Size {
  const { trees } = tokenize(source);
  const leaves = flatten(trees, source);
  return [
    flatten(fragmentOf(trees), source).length,
    leaves.length,
    leaves.filter(({ text }) => !isPlainName(text) && text !== '0').length,
    source.replace(/\s/g, '').length,
  ];
}

function isSmaller(size: Size, other: Size): boolean {
  const differing = size.findIndex((count, index) => count !== other[index]);
  return differing >= 0 && (size[differing] ?? 0) < (other[differing] ?? 0);
}
