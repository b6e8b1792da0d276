import { blockerNameOf, causeMessageOf } from '../../results/rankings/blockers.js';
import { disagreementsOf } from '../../results/compare/disagreements.js';
import { gapsById } from '../../results/rankings/gap-members.js';
import { ratedOf } from '../../results/rates.js';
import type { ExampleResult, Results, ToolResult } from '../../results/schema.js';
import type { Cell, Row } from './shared/data.js';
import { BARS, markOf } from './shared/marks.js';
import { flips } from './shared/trend.js';

const PREVIEW_LENGTH = 100;
// Lines that most examples have, which make a useless preview.
const COMMON_OPENINGS = ['//', '/*', '#![allow', '#[', 'use ', 'fn main()', '}'];

/** The examples as the outline lists them. */
export function rowsOf(results: Results): Row[] {
  const differing = new Set(disagreementsOf(results).map(({ example }) => example));
  const changes = new Map(
    results.changes?.entries
      .filter(({ kind }) => kind !== 'removed')
      .map(({ tool, id, kind }) => [`${tool}/${id}`, kind]),
  );
  const tools = results.tools.map(({ name }) => ({ name, gapOf: gapsById(results, name) }));
  return results.examples.map((example) => {
    const { id, book, chapters, file, line, heading, features, tags = '' } = example;
    return {
      id,
      book,
      chapters,
      file,
      line,
      heading,
      features,
      tags: tags.split(/[\s,]+/).filter((tag) => !['', 'rust', 'editable'].includes(tag)),
      preview: previewOf(example),
      differs: differing.has(example) || undefined,
      cells: tools.map(({ name, gapOf }) => {
        const result = example.results[name];
        return result
          ? { gap: gapOf.get(id)?.name, change: changes.get(`${name}/${id}`), ...cellOf(example, result) }
          : null;
      }),
    };
  });
}

/** The source without the lines that bookrunner added. */
export function ownCodeOf({ source, origins }: ExampleResult): string {
  const lines = source?.split('\n') ?? [];
  return origins.map(({ at, count }) => lines.slice(at - 1, at - 1 + count).join('\n')).join('\n');
}

function previewOf({ source, origins, hiddenLines }: ExampleResult): string | undefined {
  const lines = source?.split('\n') ?? [];
  for (const { at, count } of origins) {
    for (let line = at; line < at + count && line <= lines.length; line++) {
      const text = lines[line - 1]?.trim() ?? '';
      const isTelling = text !== '' && !COMMON_OPENINGS.some((opening) => text.startsWith(opening));
      if (isTelling && !hiddenLines.includes(line)) return text.slice(0, PREVIEW_LENGTH);
    }
  }
  return origins[0] && lines[origins[0].at - 1]?.trim().slice(0, PREVIEW_LENGTH);
}

function cellOf(example: ExampleResult, result: ToolResult): Cell {
  const blocker = blockerNameOf(example, result);
  return {
    flips: flips(result.trend) || undefined,
    ...ratedOf(example, result),
    marks: result.stages.length > 0 ? BARS.map((stage) => markOf(result, stage)) : [],
    verdicts: result.harnesses && [...new Set(result.harnesses.map(({ verdict }) => verdict))],
    regions: result.coverage?.totals.regions,
    ...(blocker && {
      blocker,
      stage: result.stages.at(-1)?.stage,
      message: causeMessageOf(result),
    }),
  };
}
