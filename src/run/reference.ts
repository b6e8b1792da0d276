// Asks rustc about the examples that another tool is to be judged on.
import type { Diagnostic, StageRun } from '../model/stage.js';
import { isPrediction } from '../props/directive.js';
import type { PreparedExample } from '../props/prepare.js';
import { once } from '../support/collections.js';
import { DEFAULT_TOOL, parseOnlyJob } from '../tools/registry.js';
import type { Attempt } from '../tools/tool.js';
import { stagePlanOf, type Task } from './jobs.js';
import { goalOf, settingsUnder } from './scope.js';

const KEPT_ERRORS = 20;

/** Under a scope rustc decides every example. Without one, it only says why a `compile_fail` example is invalid. */
export function needsReference({ tool, example, settings: { expectation }, job }: Task): boolean {
  if (!tool.scope) return tool.name !== DEFAULT_TOOL && job !== undefined && example.tags.compileFail;
  return job !== undefined || (expectation.kind === 'ignore' && expectation.byProps);
}

/**
 * Gives each of the `asking` tasks a reference: rustc's own task in the run, or else one that only compiles.
 * `plan` plans a task of rustc. Returns the added tasks.
 */
export function planReferences(
  tasks: readonly Task[],
  asking: readonly Task[],
  plan: (example: PreparedExample) => Task,
): Task[] {
  const references = new Map<PreparedExample, Task>();
  for (const task of tasks)
    if (task.tool.name === DEFAULT_TOOL && !task.tool.scope && task.job) references.set(task.example, task);
  const added: Task[] = [];
  for (const task of asking) {
    const { example } = task;
    task.reference = once(references, example, () => {
      const directives = example.directives.filter((line) => !isPrediction(line) && line.kind !== 'ignore');
      const reference = plan({ ...example, directives });
      if (reference.job?.lastStage === 'verify') {
        const expectation = { kind: 'succeed', through: 'codegen' } as const;
        reference.job = { ...reference.job, expectation, lastStage: 'codegen', wantsStdout: undefined };
      }
      added.push(reference);
      return reference;
    });
  }
  return added;
}

/** For a tool that only parses: the task that asks rustc whether an example that failed check at least parses. */
export function parsingReferenceOf(
  { tool, reference }: Task,
  attempt: Attempt | undefined,
): Task | undefined {
  if (tool.scope !== 'parse' || !reference?.job || attempt?.stages[0]?.status === 'success') return undefined;
  return { ...reference, job: parseOnlyJob(reference.job, reference.tool.version) };
}

/** Completes a task with what rustc found. Returns why the task cannot be judged, if that is so. */
export function applyReference(task: Task, reference: readonly StageRun[]): string | undefined {
  const { tool, example, job } = task;
  const { scope } = tool;
  if (!scope) {
    const errors = errorsIn(reference);
    task.rustcErrors = errors?.length ? errors : errorsOfBook(example);
    return undefined;
  }
  // A parser needs no crates.
  if (scope === 'parse' && job?.obstacle?.status === 'unsupported') job.obstacle = undefined;
  const goal = goalOf({ ...tool, scope }, example.tags, reference);
  if (!goal) {
    if (!job || job.obstacle) return undefined;
    return `rustc cannot tell whether it is valid: ${reference.at(-1)?.cause?.message ?? 'it did not run'}`;
  }
  task.goal = goal;
  task.settings = settingsUnder(task.settings, example.tags, goal);
  if (goal.validity === 'invalid') task.rustcErrors = errorsIn(reference);
  task.job = job && { ...job, ...stagePlanOf(task) };
  return undefined;
}

/** Undefined if rustc neither built the example nor rejected it. */
function errorsIn(stages: readonly StageRun[]): Diagnostic[] | undefined {
  const { status, diagnostics = [] } = stages.findLast(({ stage }) => stage !== 'verify') ?? {};
  if (status !== 'success' && status !== 'failure') return undefined;
  return diagnostics
    .filter(({ level }) => level === 'error')
    .slice(0, KEPT_ERRORS)
    .map((error) => ({ ...error, message: error.message.split('\n', 1).join() }));
}

/** What the book says is wrong with the example, for where rustc has no complaint or cannot be asked. */
function errorsOfBook({ tags, sourceLines, testFile }: PreparedExample): Diagnostic[] {
  const tagged = tags.errorCodes.map((code): Diagnostic => ({
    level: 'error',
    code,
    message: 'as the block is tagged',
  }));
  const marked = sourceLines.flatMap(({ origin }, index): Diagnostic[] =>
    origin && testFile?.errorLines?.includes(origin.line)
      ? [{ level: 'error', message: 'as the file marks it', line: index + 1 }]
      : [],
  );
  return [...tagged, ...marked];
}
