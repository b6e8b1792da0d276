// The types and helpers that each kind of evidence uses to assign a failure to a gap.
import type { Cause, Stage } from '../../../model/stage.js';
import { once } from '../../../support/collections.js';
import { fallsShort, gradeOf } from '../../judge/grade.js';
import type { ExampleResult, StageResult, ToolResult } from '../../schema.js';
import type { Evidence } from './schema.js';

export interface Failure {
  example: ExampleResult;
  result: ToolResult;
  /** The stage that the tool stopped at. None if the example failed by succeeding. */
  stop?: StageResult;
  /** The tool's own complaint. For a `compile_fail` example it differs from the result's cause. */
  cause?: Cause;
}

export interface Blame {
  name: string;
  evidence: Evidence;
  /** The features that the name stands for, if there are several. */
  features?: string[];
}

/** Features that explain the same failures cannot be told apart, so they are blamed together. */
export function blameOn(features: readonly string[], evidence: Evidence): Blame {
  return { name: features.join(' or '), evidence, features: features.length > 1 ? [...features] : undefined };
}

export function areSameFailures(some: readonly Failure[], others: readonly Failure[]): boolean {
  return some.length === others.length && some.every((failure, index) => failure === others[index]);
}

export function failuresOf(examples: readonly ExampleResult[], tool: string): Failure[] {
  return examples.flatMap((example) => {
    const result = example.results[tool];
    if (!result || !fallsShort(gradeOf(result))) return [];
    const last = result.stages.at(-1);
    const stop = last?.status === 'success' ? undefined : last;
    return [{ example, result, stop, cause: stop?.cause ?? result.cause }];
  });
}

/** The control group: the examples that got through a stage, and how many of them use each feature. */
export interface Controls {
  total: number;
  users: ReadonlyMap<string, number>;
}

/** A rejected `compile_fail` example is no control: a tool that lacks its features rejects it too. */
export function controlsOf(examples: readonly ExampleResult[], tool: string, stage: Stage): Controls {
  const through = examples.filter(({ results }) =>
    results[tool]?.stages.some((run) => run.stage === stage && run.status === 'success'),
  );
  const users = new Map<string, number>();
  for (const { features = [] } of through)
    for (const feature of features) users.set(feature, (users.get(feature) ?? 0) + 1);
  return { total: through.length, users };
}

/** For each feature, the failures that it is a suspect in. */
export function bySuspect(
  failures: readonly Failure[],
  suspectsOf: (failure: Failure) => Iterable<string>,
): Map<string, Failure[]> {
  const groups = new Map<string, Failure[]>();
  for (const failure of failures)
    for (const feature of suspectsOf(failure)) once(groups, feature, () => []).push(failure);
  return groups;
}

/** Prefers a reduced failure, and among those one that rustc accepts, which makes the clearest reproducer. */
export function smallestOf<T extends Pick<Failure, 'example' | 'result'>>(
  failures: readonly T[],
): T | undefined {
  const sizeOf = ({ example, result }: T): number => (result.reduced ?? example.source ?? '').length;
  const reduced = failures.filter(({ result }) => result.reduced !== undefined);
  const valid = reduced.filter(({ result }) => !result.rustcErrors?.length);
  return [valid, reduced, failures]
    .find(({ length }) => length > 0)
    ?.toSorted((a, b) => sizeOf(a) - sizeOf(b))[0];
}
