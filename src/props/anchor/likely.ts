// Proposals for props that have lost their example. They are shown, and never applied.
import { posix } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { groupBy } from '../../support/collections.js';
import type { Atlas, Site } from './example-index.js';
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
  free: Site[],
  atlas: Atlas,
): Site | undefined {
  const sketch = context?.sketch;
  if (!context || !sketch) return free.find((site) => site.key === key);
  const scored = free.map((site) => {
    const alike = resemblance(sketch, atlas.sketchOf(site));
    const surroundings =
      site.page === context.page || isInFolderOf(key, site)
        ? BONUS.chapter +
          BONUS.neighbour * sharedNeighbours(site, context) +
          (site.key === key ? BONUS.path : 0)
        : 0;
    return { site, score: alike < MIN_RESEMBLANCE ? 0 : alike + surroundings };
  });
  return scored.filter(({ score }) => score >= MIN_SCORE).sort((a, b) => b.score - a.score)[0]?.site;
}

/** The examples whose ids are closest to a path that names none. */
export function nearestSites(key: string, sites: Site[]): Site[] {
  const byFolder = groupBy(sites, (site) => posix.dirname(site.key));
  const folder = posix.dirname(key);
  const line = Number.parseInt(posix.basename(key)) || 0;
  const [closest] = [...byFolder]
    .map(([candidate, sites]) => ({ sites, edits: distance(candidate, folder) }))
    .sort((a, b) => a.edits - b.edits);
  return (closest?.sites ?? [])
    .toSorted((a, b) => Math.abs(a.example.line - line) - Math.abs(b.example.line - line))
    .slice(0, 3);
}
