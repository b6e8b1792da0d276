// Evidence for a gap from the features at the line that the tool blames.
import { isGate, isRecent } from '../../../rust/features/catalog.js';
import { locateFeatures } from '../../../rust/features/detect.js';
import { compareText } from '../../../support/collections.js';
import { originOf } from '../../locate.js';
import type { ExampleResult } from '../../schema.js';
import { areSameFailures, type Blame, blameOn, bySuspect, type Controls, type Failure } from './failure.js';

// A tool that lacks a feature still accepts it in code that is configured out or never reached.
const MIN_FAILING_SHARE = 0.75;
const MIN_FAILING_SHARE_OF_RECENT = 0.5;
// Shares from this value up count as equal, so the feature that explains more failures comes first.
const CERTAIN_SHARE = 0.9;

/** The line of the example's own code that the tool blames. */
export function blamedLineOf({ example, stop, cause }: Failure): number | undefined {
  const line = stop && cause?.line;
  return line !== undefined && originOf(example, line) ? line : undefined;
}

/**
 * Blames a feature at the line for these failures of one stage, unless the tool handles it elsewhere.
 * `named` counts the other failures in which the tool names each feature.
 */
export function blameByLine(
  failures: readonly Failure[],
  controls: Controls,
  named: ReadonlyMap<string, number>,
): Map<Failure, Blame> {
  const blames = new Map<Failure, Blame>();
  const suspects = [...bySuspect(failures, suspectsOf)]
    .map(([name, all]) => ({
      name,
      all,
      share: Math.min(shareOf(name, all.length, controls), CERTAIN_SHARE),
    }))
    .sort(
      (a, b) =>
        b.share - a.share ||
        b.all.length - a.all.length ||
        widthOf(a.name) - widthOf(b.name) ||
        compareText(a.name, b.name),
    );
  for (const suspect of suspects) {
    const openOf = ({ all }: typeof suspect): Failure[] => all.filter((failure) => !blames.has(failure));
    const explains = (other: typeof suspect): boolean =>
      isLacking(other.name, openOf(other), named.get(other.name) ?? 0, controls);
    const open = openOf(suspect);
    if (open.length === 0 || !explains(suspect)) continue;
    const rivals = suspects.filter(
      (other) =>
        other.share === suspect.share &&
        isRecent(other.name) === isRecent(suspect.name) &&
        areSameFailures(openOf(other), open) &&
        explains(other),
    );
    const names = rivals.map(({ name }) => name);
    const blame = blameOn(names, names.every(isGate) ? 'gate' : 'line');
    for (const failure of open) blames.set(failure, blame);
  }
  return blames;
}

/** Recent syntax and gates are narrower than what they stand beside: `unsafe extern` is also `unsafe`. */
function widthOf(feature: string): number {
  return isRecent(feature) ? 0 : isGate(feature) ? 1 : 2;
}

function shareOf(feature: string, failing: number, { users }: Controls): number {
  return failing / (failing + (users.get(feature) ?? 0));
}

export function isSeldomHandled(feature: string, failing: number, controls: Controls): boolean {
  return (
    shareOf(feature, failing, controls) >=
    (isRecent(feature) ? MIN_FAILING_SHARE_OF_RECENT : MIN_FAILING_SHARE)
  );
}

function isLacking(feature: string, failures: Failure[], named: number, controls: Controls): boolean {
  const failing = failures.length + named;
  const share = shareOf(feature, failing, controls);
  if (isRecent(feature) && failures.every(({ cause }) => cause?.kind === 'compile-error')) {
    // A syntax error has no code. An error with a code means that the tool could parse the feature.
    const isUnreadable = failures.every(({ cause }) => cause?.message.startsWith('error: '));
    return share >= MIN_FAILING_SHARE_OF_RECENT && (isUnreadable || failing > 1);
  }
  // Every line has some feature, so one failure shows nothing, and neither do many where nothing passes.
  return share >= MIN_FAILING_SHARE && failing > 1 && controls.total > 1;
}

/** The features at the blamed line. A `panic!` there only reports the failure, and is no suspect. */
function suspectsOf(failure: Failure): Set<string> {
  const line = blamedLineOf(failure);
  const suspects = new Set(line === undefined ? [] : featuresAtLine(failure.example, line));
  if (failure.stop?.panicked) suspects.delete('panics');
  return suspects;
}

/** The features at a line, and the example's gates, which apply to every line. */
export function featuresAtLine({ source = '', features = [] }: ExampleResult, line: number): string[] {
  const lines = source.split('\n', line);
  const end = lines.join('\n').length;
  const start = end - (lines.at(-1)?.length ?? 0);
  const atLine = locateFeatures(source)
    .filter(({ feature, at }) => start <= at && at < end && features.includes(feature))
    .map(({ feature }) => feature);
  return [...atLine, ...features.filter(isGate)];
}
