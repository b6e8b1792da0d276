// The evidence of `--reduce`: failures that shrink to the same construct are one gap.
import { constructKeyOf, constructNameOf } from '../../../rust/construct.js';
import { featureBehind, isGate, isRecent } from '../../../rust/features/catalog.js';
import { detectFeatures } from '../../../rust/features/detect.js';
import { groupBy } from '../../../support/collections.js';
import { BROAD_CODES } from '../../judge/complaint.js';
import { blockerNameOf } from '../blockers.js';
import { type Blame, blameOn, type Controls, type Failure, smallestOf } from './failure.js';
import { isSeldomHandled } from './located.js';

/** Equal for failures that reduce to the same construct. Undefined for one that is better named by its cause. */
export function constructOf({ example, result, cause }: Failure): string | undefined {
  // An error that the tool misses is the same gap in any code.
  const isMissedError = Boolean(result.rustcErrors?.length) && result.cause?.kind !== 'crash' && result.goal;
  if (result.reduced === undefined || isMissedError) return undefined;
  // A crash site, or the name that was not found, tells more than the code around it does.
  const isPrecise =
    cause?.kind === 'crash' ? /\.rs:\d+$/.test(cause.key ?? '') : BROAD_CODES.has(cause?.key ?? '');
  return isPrecise ? blockerNameOf(example, result) : constructKeyOf(result.reduced);
}

/** Names each construct among these failures of one stage: by a feature that the tool lacks, or else by its code. */
export function blameByConstruct(failures: readonly Failure[], controls: Controls): Map<Failure, Blame> {
  const groups = [...groupBy(failures, constructOf)].flatMap(([construct, members]) => {
    const { reduced } = smallestOf(members)?.result ?? {};
    if (construct === undefined || reduced === undefined) return [];
    const gates = members.flatMap(({ result }) => (result.reducedGates ?? []).map(featureBehind));
    return {
      members,
      reduced,
      features: [...new Set([...detectFeatures(reduced).filter((name) => !isGate(name)), ...gates])],
    };
  });
  const groupsWith = (feature: string): typeof groups =>
    groups.filter(({ features }) => features.includes(feature));
  const failuresWith = (feature: string): number =>
    groupsWith(feature).flatMap(({ members }) => members).length;
  const blames = new Map<Failure, Blame>();
  for (const { members, reduced, features } of groups) {
    const lacking = features.filter((feature) => {
      // An established feature is broad. If several constructs have it, they may well be several gaps.
      const isNarrow =
        isRecent(feature) || isGate(feature) || (groupsWith(feature).length === 1 && controls.total > 1);
      return isNarrow && isSeldomHandled(feature, failuresWith(feature), controls);
    });
    const narrowest =
      [lacking.filter(isRecent), lacking.filter(isGate), lacking].find(({ length }) => length > 0) ?? [];
    const most = Math.max(...narrowest.map(failuresWith));
    const blamed = narrowest.filter((feature) => failuresWith(feature) === most);
    const blame: Blame =
      blamed.length > 0
        ? blameOn(blamed, 'reduced')
        : { name: constructNameOf(reduced), evidence: 'reduced' };
    for (const failure of members) blames.set(failure, blame);
  }
  return blames;
}
