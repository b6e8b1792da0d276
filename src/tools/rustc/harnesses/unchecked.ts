// Finds what Kani would check of a harness, but running the harness does not.
import { readsFiles } from '../../../rust/file-use.js';
import { hasMutableStatics, loopContractsIn, usesFloats } from '../../../rust/harnesses/hazards.js';
import { positionAt } from '../../../rust/harnesses/positions.js';
import { reachableFrom } from '../../../rust/harnesses/reach.js';
import { sharedNameIn } from '../../../rust/harnesses/target.js';
import { type Token, tokenize, wordsIn } from '../../../rust/tokens.js';
import type { Job } from '../../tool.js';
import { attributesOf, type HarnessContext, positionOf } from './checks.js';
import { recordsOf, type ReportRecord } from './protocol.js';

/** Kani starts a contract's harness with arbitrary values in mutable statics, so running it misses executions. */
export const MUTABLE_STATICS = 'mutable statics';

const LOOP_CONTRACTS = 'loop contracts';
const UNSTABLE_CHECKS = ['uninit-checks', 'valid-value-checks'];

/** The features that the harness needs and only Kani has. Running it without them would check something else. */
export function missingFeatures(context: HarnessContext): string[] {
  const { job, declaration } = context;
  const { source } = job.example;
  const shared = declaration.resolved && sharedNameIn(source, declaration.resolved);
  if (shared) return [`a way to tell apart the items named \`${shared}\``];
  const stubs = attributesOf(context).filter(({ name }) => name === 'stub' || name === 'stub_verified');
  const reachesLoopContract = enabledLoopContracts(job).some((offset) =>
    reachableFrom(source, positionOf(context, declaration))(positionAt(source, offset)),
  );
  return [
    ...new Set(stubs.map(({ name }) => `stubs (\`#[kani::${name}]\`)`)),
    ...(reachesLoopContract ? [LOOP_CONTRACTS] : []),
  ];
}

/**
 * The checks that only Kani makes, any of which rules out `proved`. The whole example is searched, since calls cannot
 * be traced reliably by name.
 */
export function checksLeftOut(context: HarnessContext, records: readonly ReportRecord[]): string[] {
  const { job, declaration } = context;
  const { unstable = [], requests } = job.harnessOptions;
  const { trees } = tokenize(job.example.source);
  const startsAnywhere = declaration.target !== '' && hasMutableStatics(trees);
  const leftOut = [
    wordsIn(trees).has('unsafe') && 'unsafe code',
    usesFloats(trees) && 'NaN checks on floats',
    hasCodeElsewhere(job, trees) && 'unsafe code and floats in other files',
    ...recordsOf(records, 'unchecked').map(({ what }) => what),
    ...(startsAnywhere ? ['modifies', MUTABLE_STATICS] : []),
    enabledLoopContracts(job).length > 0 && LOOP_CONTRACTS,
    ...UNSTABLE_CHECKS.filter((name) => unstable.includes(name)),
    ...(requests?.unimplemented ?? []),
  ];
  return [...new Set(leftOut.filter((what) => what !== false))];
}

/**
 * The unwinding bounds, reported as unchecked: loops run to their end here, whereas Kani fails if a bound is too low.
 */
export function unwindingBounds(context: HarnessContext): string[] {
  const own = attributesOf(context).find(({ name }) => name === 'unwind')?.arguments;
  const bounds = [own, context.job.harnessOptions.requests?.unwindingBound];
  return [...new Set(bounds.flatMap((bound) => (bound === undefined ? [] : `unwind(${bound})`)))];
}

/** The offsets of the loop contracts. Kani ignores them without `-Z loop-contracts`. */
function enabledLoopContracts({ example, harnessOptions }: Job): number[] {
  return harnessOptions.unstable?.includes('loop-contracts')
    ? loopContractsIn(tokenize(example.source).trees)
    : [];
}

function hasCodeElsewhere({ example, flags, crates }: Job, trees: Token[]): boolean {
  const words = wordsIn(trees);
  const all = [...example.compileFlags, ...flags].join(' ');
  const externs = [...all.matchAll(/--extern[= ](?:[\w,]+:)?(\w+)/g)].map(([, name = '']) => name);
  return (
    [...externs, ...(crates?.names ?? [])].some((name) => words.has(name)) ||
    (readsFiles(trees) && (words.has('include') || words.has('mod')))
  );
}
