import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { displayPath } from '../../support/paths.js';
import type { Placement } from './example-index.js';
import { nearestPlacements } from './likely.js';
import { fileOf } from '../files.js';
import { type Matching, pathOf, type UnmatchedProps } from './match.js';

const LISTED_SUSPECTS = 5;

/** Reports the props that apply to no example. */
export function unmatchedProblems(matching: Matching): Problem[] {
  return matching.unmatchedProps.flatMap((unmatched) => problemsOf(unmatched, matching));
}

function problemsOf(unmatched: UnmatchedProps, { exampleIndex }: Matching): Problem[] {
  const { entry } = unmatched;
  const where = { file: fileOf(entry) };
  switch (unmatched.kind) {
    case 'nowhere': {
      const nearest = nearestPlacements(entry.key, exampleIndex.placementsInBook(entry.key));
      const help = nearest.length > 0 ? `; the nearest are ${idsOf(nearest)}` : '';
      const message = `no example is ${entry.isDefaults ? 'in this folder' : 'at this path'}${help}`;
      return [entry.props, entry.diff].flatMap((orphan) =>
        orphan ? errorAt(orphan, 'props-without-example', message) : [],
      );
    }
    case 'gone': {
      const remedy = unmatched.likely
        ? `; it is probably now ${idsOf([unmatched.likely])}, which \`bookrunner props move\` accepts`
        : '; `bookrunner props sync --prune` deletes them';
      const what = entry.isDefaults ? 'chapter is gone' : 'example is gone or its code has changed';
      return [warningAt(where, 'orphaned-props', `these props are orphaned: their ${what}${remedy}`)];
    }
    case 'ambiguous': {
      const message = `these props are not applied: several examples have or had the same code, so they may belong to ${idsOf(unmatched.suspects)}; say which with \`bookrunner props move\``;
      return [warningAt(where, 'ambiguous-props', message)];
    }
    case 'rival': {
      const rival = displayPath(fileOf(unmatched.rival));
      const message = `this file conflicts with \`${rival}\` and is not applied: both belong to \`${pathOf(unmatched.owner)}\`; keep one`;
      return [errorAt(where, 'conflicting-props', message)];
    }
    case 'damaged':
      // `readAnchor` has already reported the damage.
      return [];
  }
}

function idsOf(placements: Placement[]): string {
  const ids = placements.slice(0, LISTED_SUSPECTS).map(({ example }) => `\`${example.id}\``);
  return [...ids, ...(placements.length > ids.length ? ['…'] : [])].join(', ');
}
