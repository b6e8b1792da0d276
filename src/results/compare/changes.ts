import { isAfter } from '../../model/stage.js';
import { type Change, CHANGE_KINDS, type Changes, type Standing } from './changes-schema.js';
import { haveFingerprints, pairExamples } from './pair-examples.js';
import { hasOutdatedProps } from '../judge/grade.js';
import { placeInBook } from '../locate.js';
import type { NamedResults } from '../merge.js';
import type { ExampleResult, Results, ToolResult } from '../schema.js';
import { isKnownFailure } from '../rankings/totals.js';

/** What got better and worse since the baseline. */
export function changesSince({ name, results: older }: NamedResults, newer: Results): Changes {
  const pairs = pairExamples(older.examples, newer.examples, !gapIn(older) && !gapIn(newer));
  const kept = new Set(pairs.values());
  // A book that was run under another title counts as run.
  const booksRun = new Set([...newer.books.map((book) => book.name), ...[...kept].map(({ book }) => book)]);
  const removed = gapIn(newer)
    ? []
    : older.examples.filter((old) => !kept.has(old) && booksRun.has(old.book));
  const tools = pairTools(older, newer);
  const entries: Change[] = [];
  let unchanged = 0;

  for (const [tool, oldTool] of tools) {
    for (const example of newer.examples) {
      const old = pairs.get(example);
      const [before, after] = [old?.results[oldTool], example.results[tool]].map(unlessMereReplay);
      if (!after) continue;
      const change = classify(before, after);
      const oldId = before && old?.id !== example.id ? old?.id : undefined;
      if (change) entries.push({ ...change, tool, ...describe(newer, example, before, after), oldId });
      else unchanged++;
    }
    for (const old of removed) {
      const before = old.results[oldTool];
      if (before) entries.push({ kind: 'removed', regression: false, tool, ...describe(older, old, before) });
    }
  }
  entries.sort((a, b) => CHANGE_KINDS.indexOf(a.kind) - CHANGE_KINDS.indexOf(b.kind));
  return { baseline: name, entries, unchanged, notes: notesOn(older, newer, tools, booksRun) };
}

export function hasRegressions({ entries }: Changes): boolean {
  return entries.some(({ regression }) => regression);
}

/** Discards a replay unless it failed: one execution cannot show that an example passes or never panics. */
function unlessMereReplay(result: ToolResult | undefined): ToolResult | undefined {
  const showsFailure = result?.outcome === 'failed' && result.stages.at(-1)?.status !== 'success';
  return result?.replay === undefined || showsFailure ? result : undefined;
}

/** Maps each new tool to the old tool of the same name. If both runs have only one tool, the names need not match. */
function pairTools(older: Results, newer: Results): Map<string, string> {
  const only = older.tools.length === 1 && newer.tools.length === 1 ? older.tools[0]?.name : undefined;
  return new Map(newer.tools.map(({ name }) => [name, only ?? name]));
}

function classify(
  old: ToolResult | undefined,
  result: ToolResult,
): Pick<Change, 'kind' | 'regression'> | undefined {
  const after = standingOf(result);
  if (!old) return { kind: 'added', regression: after.outcome === 'failed' };
  const before = standingOf(old);
  const fellShort = before.outcome === 'known' || before.outcome === 'failed';
  if (hasOutdatedProps(result) && fellShort) {
    return hasOutdatedProps(old) ? undefined : { kind: 'outdated-props', regression: false };
  }
  const getsFurther = before.stage && after.stage && isAfter(after.stage, before.stage);
  if (before.outcome === 'known' && after.outcome === 'failed' && getsFurther && isRejection(old))
    return { kind: 'outdated-props', regression: false };
  // The old example failed only by doing better than its props said, and now it really fails.
  if (hasOutdatedProps(old) && after.outcome === 'failed') return { kind: 'newly-failing', regression: true };
  if (before.outcome !== after.outcome) {
    const kind = KIND_OF_ARRIVAL[after.outcome];
    return { kind, regression: kind === 'newly-failing' };
  }
  if (before.stage === undefined || after.stage === undefined || before.stage === after.stage)
    return undefined;
  const failsEarlier = isAfter(before.stage, after.stage);
  return { kind: 'changed-stage', regression: failsEarlier && after.outcome === 'failed' };
}

/** Whether a stage failed that the book expects to succeed. Only then is reaching a later stage progress. */
function isRejection({ cause }: ToolResult): boolean {
  return cause?.kind !== 'unexpected-success' && cause?.kind !== 'missing-error-code';
}

const KIND_OF_ARRIVAL = {
  failed: 'newly-failing',
  passed: 'newly-passing',
  known: 'newly-known',
  ignored: 'newly-ignored',
} as const;

function standingOf(result: ToolResult): Standing {
  const outcome = isKnownFailure(result) ? 'known' : result.outcome;
  if (outcome === 'passed' || outcome === 'ignored') return { outcome };
  return { outcome, stage: result.stages.at(-1)?.stage, message: result.cause?.message };
}

function describe(
  results: Results,
  example: ExampleResult,
  before?: ToolResult,
  after?: ToolResult,
): Pick<Change, 'id' | 'file' | 'line' | 'before' | 'after'> {
  return {
    id: example.id,
    ...placeInBook(results, example),
    before: before && standingOf(before),
    after: after && standingOf(after),
  };
}

/** Why the results may lack some of their books' examples, or undefined if they are complete. */
function gapIn({ partial, shard, filtered }: Results): string | undefined {
  if (partial) return 'an interrupted run';
  if (shard && shard.count > 1) return `shard ${shard.index}/${shard.count}`;
  return filtered ? 'a filtered run' : undefined;
}

function notesOn(
  older: Results,
  newer: Results,
  tools: Map<string, string>,
  booksRun: Set<string>,
): string[] {
  const notes: string[] = [];
  if (gapIn(older)) notes.push(`The baseline is from ${gapIn(older)}: what it lacks counts as added.`);
  if (gapIn(newer)) notes.push(`The new results are from ${gapIn(newer)}: nothing counts as removed.`);
  const hasReplay = ({ examples }: Results): boolean =>
    examples.some(({ results }) => Object.values(results).some((result) => !unlessMereReplay(result)));
  if (hasReplay(older))
    notes.push('The baseline has replays of one execution: those examples count as added.');
  if (hasReplay(newer))
    notes.push('The new results have replays of one execution, which count only if they fail.');
  if (!haveFingerprints([...older.examples, ...newer.examples])) {
    notes.push('Some results have no fingerprints, so examples are matched by id.');
  }
  for (const { name, version } of newer.tools) {
    const old = older.tools.find((tool) => tool.name === tools.get(name));
    if (!old) notes.push(`The baseline has no results of ${name}, so they all count as added.`);
    else if (old.name !== name) notes.push(`${name} is compared with the baseline's ${old.name}.`);
    else if (old.version !== version) notes.push(`${name} went from ${old.version} to ${version}.`);
  }
  const notRun = [
    ...older.tools.filter(({ name }) => ![...tools.values()].includes(name)),
    ...older.books.filter(({ name }) => !booksRun.has(name)),
  ];
  if (notRun.length > 0) notes.push(`Only in the baseline: ${notRun.map(({ name }) => name).join(', ')}.`);
  return notes;
}
