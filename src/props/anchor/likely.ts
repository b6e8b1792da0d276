// Suggests an example for props that have lost theirs. Suggestions are shown, and never applied.
import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { groupBy } from '../../support/collections.js';
import type { ExampleIndex, Placement } from './example-index.js';
import type { Context } from './context.js';
import { isInFolderOf, sharedNeighbours } from './follow.js';
import { resemblance } from './similarity.js';

const MIN_RESEMBLANCE = 0.2;
const MIN_SCORE = 0.7;
const BONUS = { chapter: 0.25, neighbour: 0.15, path: 0.05 };

/** The example, among the `free` ones, that the anchor's example has probably become. */
export function likelySuccessor(
  key: string,
  context: Context | undefined,
  free: Placement[],
  exampleIndex: ExampleIndex,
): Placement | undefined {
  const similarityHash = context?.similarityHash;
  if (!context || !similarityHash) return free.find((placement) => placement.key === key);
  // The revisions of a suite's file have the same code, and only their folders tell them apart.
  const isOtherRevision = (placement: Placement): boolean =>
    placement.example.testFile?.revision !== undefined &&
    posix.basename(posix.dirname(placement.key)) !== posix.basename(posix.dirname(key));
  const scored = free
    .filter((placement) => !isOtherRevision(placement))
    .map((placement) => {
      const alike = resemblance(similarityHash, exampleIndex.similarityHashOf(placement));
      const surroundings =
        placement.page === context.page || isInFolderOf(key, placement)
          ? BONUS.chapter +
            BONUS.neighbour * sharedNeighbours(placement, context) +
            (placement.key === key ? BONUS.path : 0)
          : 0;
      return { placement, score: alike < MIN_RESEMBLANCE ? 0 : alike + surroundings };
    });
  return scored.filter(({ score }) => score >= MIN_SCORE).sort((a, b) => b.score - a.score)[0]?.placement;
}

/** The examples whose ids are closest to a path that names none. */
export function nearestPlacements(key: string, placements: Placement[]): Placement[] {
  const byFolder = groupBy(placements, (placement) => posix.dirname(placement.key));
  const folder = posix.dirname(key);
  const line = Number.parseInt(posix.basename(key)) || 0;
  const [closest] = [...byFolder]
    .map(([candidate, placements]) => ({ placements, edits: distance(candidate, folder) }))
    .sort((a, b) => a.edits - b.edits);
  return (closest?.placements ?? [])
    .toSorted((a, b) => Math.abs(a.example.line - line) - Math.abs(b.example.line - line))
    .slice(0, 3);
}
