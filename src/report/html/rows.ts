import { blockerNameOf, causeMessageOf } from '../../results/blockers.js';
import { differencesOf } from '../../results/differences.js';
import { gradeOf } from '../../results/grade.js';
import type { ExampleResult, Results, ToolResult } from '../../results/schema.js';
import { plainLine } from '../plain-text.js';
import type { Cell, Row } from './shared/data.js';
import { BARS, markOf } from './shared/marks.js';

const PREVIEW_LENGTH = 100;
// Lines that most examples have, so they tell none from another.
const COMMON_OPENINGS = ['//', '/*', '#![allow', 'use ', 'fn main()', '}'];

/** The examples as the outline lists them. */
export function rowsOf(results: Results): Row[] {
  const differing = new Set(differencesOf(results).map(({ example }) => example));
  const changes = new Map(
    results.changes?.entries
      .filter(({ kind }) => kind !== 'removed')
      .map(({ tool, id, kind }) => [`${tool}/${id}`, kind]),
  );
  return results.examples.map((example) => {
    const { id, book, chapters, file, line, features, tags = '' } = example;
    return {
      id,
      book,
      chapters,
      file,
      line,
      features,
      tags: tags.split(/[\s,]+/).filter((tag) => !['', 'rust', 'editable'].includes(tag)),
      preview: previewOf(example),
      differs: differing.has(example) || undefined,
      cells: results.tools.map(({ name }) =>
        example.results[name] ? cellOf(example.results[name], changes.get(`${name}/${id}`)) : null,
      ),
    };
  });
}

/** The source less what bookrunner added. */
export function ownLinesOf({ source, origins }: ExampleResult): { text: string; at: number }[] {
  const lines = source?.split('\n') ?? [];
  return origins.flatMap(({ at, count }) =>
    lines.slice(at - 1, at - 1 + count).map((text, index) => ({ text, at: at + index })),
  );
}

function previewOf(example: ExampleResult): string | undefined {
  const lines = ownLinesOf(example);
  const isTelling = (text: string): boolean =>
    text !== '' && !COMMON_OPENINGS.some((opening) => text.startsWith(opening));
  const line = lines.find(({ text, at }) => isTelling(text.trim()) && !example.hiddenLines.includes(at));
  return (line ?? lines[0])?.text.trim().slice(0, PREVIEW_LENGTH);
}

function cellOf(result: ToolResult, change: Cell['change']): Cell {
  const blocker = blockerNameOf(result);
  return {
    grade: gradeOf(result),
    change,
    marks: result.stages.length > 0 ? BARS.map((stage) => markOf(result, stage)) : [],
    verdicts: result.harnesses && [...new Set(result.harnesses.map(({ verdict }) => verdict))],
    regions: result.coverage?.totals.regions,
    ...(blocker && {
      // As the filters will have them.
      blocker: plainLine(blocker),
      stage: result.stages.at(-1)?.stage,
      message: plainLine(causeMessageOf(result)),
    }),
  };
}
