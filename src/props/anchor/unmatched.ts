import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { displayPath } from '../../support/paths.js';
import type { Site } from './example-index.js';
import { nearestSites } from './likely.js';
import { fileOf } from '../files.js';
import { type Matching, pathOf, type Stray } from './match.js';

const LISTED_SUSPECTS = 5;

/** Reports the props that apply to nothing. */
export function strayProblems(matching: Matching): Problem[] {
  return matching.strays.flatMap((stray) => problemsOf(stray, matching));
}

function problemsOf(stray: Stray, { atlas }: Matching): Problem[] {
  const { entry } = stray;
  const where = { file: fileOf(entry) };
  switch (stray.kind) {
    case 'nowhere': {
      const nearest = nearestSites(entry.key, atlas.sitesOfBook(entry.key));
      const help = nearest.length > 0 ? `; the nearest are ${idsOf(nearest)}` : '';
      const message = `no example is ${entry.isDefaults ? 'in this folder' : 'at this path'}${help}`;
      return [entry.props, entry.diff].flatMap((orphan) => (orphan ? errorAt(orphan, message) : []));
    }
    case 'gone': {
      const remedy = stray.likely
        ? `; it is probably now ${idsOf([stray.likely])}, which \`bookrunner props move\` accepts`
        : '; `bookrunner props sync --prune` deletes them';
      const what = entry.isDefaults ? 'chapter is gone' : 'example is gone or its code has changed';
      return [warningAt(where, `these props are orphaned: their ${what}${remedy}`)];
    }
    case 'ambiguous': {
      const message = `these props are not applied: their code is in the book more than once, or was, and they may belong to ${idsOf(stray.suspects)}; say which with \`bookrunner props move\``;
      return [warningAt(where, message)];
    }
    case 'rival': {
      const rival = displayPath(fileOf(stray.rival));
      const message = `this file conflicts with \`${rival}\` and is not applied: both belong to \`${pathOf(stray.owner)}\`; keep one`;
      return [errorAt(where, message)];
    }
    case 'damaged':
      // Reading the anchor has reported it.
      return [];
  }
}

function idsOf(sites: Site[]): string {
  const ids = sites.slice(0, LISTED_SUSPECTS).map(({ example }) => `\`${example.id}\``);
  return [...ids, ...(sites.length > ids.length ? ['…'] : [])].join(', ');
}
