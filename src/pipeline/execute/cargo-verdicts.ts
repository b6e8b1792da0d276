// A doc comment's example gets Cargo's verdict. A fault that fails only in a book becomes a warning.
import { isUnlocked } from '../../cargo/version.js';
import { placeOf } from '../../example/example.js';
import { type Problem, warningAt } from '../../model/problem.js';
import { judge } from '../../results/judge/judge.js';
import type { ToolResult } from '../../results/schema.js';
import type { Task } from '../../run/jobs.js';
import { variablesReadBy } from '../../rust/variable-use.js';
import { compareText } from '../../support/collections.js';

/** Passes a doc comment's example that failed only a check which rustdoc does not make. */
export function withCargoVerdict(task: Task, result: ToolResult): ToolResult {
  const last = result.stages.at(-1);
  if (!last || result.outcome !== 'failed' || leniencyFor(task, result) === undefined) return result;
  const stages = result.stages.with(-1, { ...last, expected: 'failure' });
  return { ...result, outcome: 'passed', cause: undefined, stages };
}

/** Warnings for the examples that `withCargoVerdict` passed, and for variables that Cargo would not have hidden. */
export function cargoProblems(finished: ReadonlyMap<Task, ToolResult>): Problem[] {
  const docComments = [...finished].filter(([task]) => isJudgedByCargo(task));
  const problems = docComments
    .sort(([a], [b]) => compareText(a.example.id, b.example.id))
    .flatMap(([task, result]) => [...strictnessProblems(task, result), ...hiddenVariableProblems(task)]);
  return [...new Map(problems.map((problem) => [JSON.stringify(problem), problem])).values()];
}

/** A verifier or a tool of commands is measured against the example's tags, as in any book. */
function isJudgedByCargo({ example, tool }: Task): boolean {
  return example.book.source === 'doc-comments' && tool.batching !== undefined;
}

/** Why rustdoc passes an example whose stages do not meet its tags. */
function leniencyFor(task: Task, { stages, harnesses }: ToolResult): string | undefined {
  const { example, settings, tool, job } = task;
  const { expectation, shortfall } = settings;
  const last = stages.at(-1);
  if (!job || !last || !isJudgedByCargo(task) || shortfall !== undefined || harnesses) return undefined;
  const { cause } = judge(expectation, stages);
  if (!cause || last.status !== 'failure') return undefined;

  if (cause.kind === 'missing-error-code' && !isUnlocked(tool.version, { ...job.env, ...job.crates?.env }))
    return `only a nightly rustdoc checks error codes: ${cause.message}`;
  if (expectation.kind === 'succeed' && example.tags.noRun && last.stage === 'codegen')
    return `rustdoc only type-checks a \`no_run\` block: ${cause.message}`;
  // A sanitizer's finding and a wrong output are faults that the user asked to have found.
  const isAskedFor = cause.kind === 'memory-error' || cause.kind === 'wrong-output';
  if (expectation.kind === 'panic' && last.stage === 'verify' && !isAskedFor)
    return `rustdoc takes any unsuccessful exit for a panic: ${cause.message}`;
  return undefined;
}

function strictnessProblems(task: Task, result: ToolResult): Problem[] {
  const leniency = result.outcome === 'passed' ? leniencyFor(task, result) : undefined;
  if (leniency === undefined) return [];
  return [warningAt(placeOf(task.example), 'stricter-than-cargo', `this passes because ${leniency}`)];
}

function hiddenVariableProblems({ example, job }: Task): Problem[] {
  if (!job) return [];
  // Each program has a `TMPDIR` of its own.
  const seen = { TMPDIR: '', ...job.env, ...job.crates?.env };
  return variablesReadBy(example.source)
    .filter((name) => Object.hasOwn(process.env, name) && !Object.hasOwn(seen, name))
    .map((name) => {
      const message = `the example does not see your \`${name}\`, as it would under Cargo; to let it through, list it in \`pass-env\` in bookrunner.toml`;
      return warningAt(placeOf(example), 'hidden-variable', message);
    });
}
