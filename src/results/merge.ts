import { distinctProblems } from '../model/problem.js';
import { groupBy } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import type { ExampleResult, Results } from './schema.js';

export interface NamedResults {
  /** The file's name, for messages. */
  name: string;
  results: Results;
}

/** Joins the shards of a run, and runs of different tools, into what a single run would have given. */
export function mergeResults(parts: readonly NamedResults[]): Results {
  const [first] = parts;
  if (!first) throw new SetupError('there are no results to merge');
  for (const { name, results } of parts) {
    if (results.partial) throw new SetupError(`\`${name}\` is from an interrupted run; run it again`);
    if (selectionOf(results) !== selectionOf(first.results)) {
      throw new SetupError(
        `\`${name}\` does not match \`${first.name}\`: their books, props or filters differ`,
      );
    }
  }

  const byTool = groupBy(
    parts.flatMap((part) => part.results.tools.map((tool) => ({ ...part, tool }))),
    ({ tool }) => tool.name,
  );
  const examples = new Map<string, ExampleResult>();
  for (const [tool, runs] of byTool) {
    for (const example of joinShards(tool, runs)) {
      const results = { ...examples.get(example.id)?.results, ...pick(example.results, tool) };
      examples.set(example.id, { ...example, results });
    }
  }
  return {
    ...first.results,
    tools: [...byTool.values()].flatMap((runs) => runs[0]?.tool ?? []),
    problems: distinctProblems(parts.flatMap(({ results }) => results.problems)),
    examples: [...examples.values()],
    shard: undefined,
    changes: undefined,
  };
}

function selectionOf({ selection, shard, examples }: Results): string {
  return selection ?? (shard ? '' : examples.map(({ id }) => id).join('\n'));
}

function pick(results: ExampleResult['results'], tool: string): ExampleResult['results'] {
  const result = results[tool];
  return result ? { [tool]: result } : {};
}

/** Restores the order of one tool's examples. Shards are assigned round-robin, so they are interleaved. */
function joinShards(tool: string, runs: (NamedResults & { tool: { version: string } })[]): ExampleResult[] {
  const shardOf = ({ results }: NamedResults): { index: number; count: number } =>
    results.shard ?? { index: 1, count: 1 };
  const [first] = runs;
  if (!first) return [];
  const { count } = shardOf(first);
  const byIndex = new Map<number, NamedResults>();
  for (const run of runs) {
    const { index, count: ownCount } = shardOf(run);
    const pair = `\`${first.name}\` and \`${run.name}\``;
    if (run.tool.version !== first.tool.version) {
      throw new SetupError(
        `${pair} have different versions of ${tool}: ${first.tool.version} and ${run.tool.version}`,
      );
    }
    const [flags, ownFlags] = [first, run].map(
      ({ results }) => results.invocation?.flags?.join(' ') || 'none',
    );
    if (flags !== ownFlags)
      throw new SetupError(`${pair} were run with different flags: ${flags} and ${ownFlags}`);
    if (ownCount !== count)
      throw new SetupError(`${pair} split ${tool}'s work differently: in ${count} and in ${ownCount}`);
    const twin = byIndex.get(index);
    if (twin)
      throw new SetupError(
        `\`${twin.name}\` and \`${run.name}\` are both shard ${index}/${count} of ${tool}`,
      );
    byIndex.set(index, run);
  }

  refuseMixedCoverage(tool, runs);
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter(
    (index) => !byIndex.has(index),
  );
  if (missing.length > 0) {
    throw new SetupError(
      `missing for ${tool}: shard ${missing.map((index) => `${index}/${count}`).join(', ')}`,
    );
  }
  return [...byIndex]
    .flatMap(([index, { results }]) =>
      results.examples.map((example, turn) => ({ example, position: turn * count + index })),
    )
    .sort((a, b) => a.position - b.position)
    .map(({ example }) => example);
}

/** Refuses shards of which only some have coverage: their totals would be mistaken for those of the whole run. */
function refuseMixedCoverage(tool: string, runs: readonly NamedResults[]): void {
  const [recorded, plain] = [true, false].map((hasCoverage) =>
    runs.find(({ results }) =>
      results.examples.some(
        ({ results: { [tool]: result } }) =>
          result?.stages.at(-1)?.stage === 'verify' && (result.coverage !== undefined) === hasCoverage,
      ),
    ),
  );
  if (recorded && plain)
    throw new SetupError(`\`${recorded.name}\` was run with \`--coverage\`, and \`${plain.name}\` without`);
}
