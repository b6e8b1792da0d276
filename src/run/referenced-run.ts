import type { Attempt } from '../tools/tool.js';
import type { Task } from './jobs.js';
import { applyReference, needsReference, parsingReferenceOf } from './reference.js';
import { runTasks, type Schedule } from './scheduler.js';

/** Runs tasks after their references, each once. Only the run's own tasks are reported to the schedule. */
export class ReferencedRun {
  private readonly attempts = new Map<Task, Attempt>();
  private readonly reported: ReadonlySet<Task>;

  constructor(
    tasks: readonly Task[],
    private readonly schedule: Schedule,
  ) {
    this.reported = new Set(tasks);
  }

  async run(tasks: readonly Task[]): Promise<void> {
    const dependent = tasks.filter(needsReference);
    await this.runOnce(tasks.flatMap((task) => (needsReference(task) ? (task.reference ?? []) : task)));
    if (dependent.length === 0 || this.schedule.signal?.aborted) return;

    const references = new Map(
      dependent.map((task) => [
        task,
        parsingReferenceOf(task, this.attemptOf(task.reference)) ?? task.reference,
      ]),
    );
    await this.runOnce([...references.values()].filter((reference) => reference !== undefined));
    if (this.schedule.signal?.aborted) return;

    const judged = dependent.filter((task) => {
      const unjudged = applyReference(task, this.attemptOf(references.get(task))?.stages ?? []);
      if (unjudged !== undefined) this.schedule.onFinish(task, { stages: [], unjudged }, 'alone');
      return unjudged === undefined;
    });
    await this.runOnce(judged);
  }

  private attemptOf(task: Task | undefined): Attempt | undefined {
    return task && this.attempts.get(task);
  }

  private runOnce(tasks: readonly Task[]): Promise<void> {
    const onFinish: Schedule['onFinish'] = (task, attempt, how) => {
      this.attempts.set(task, attempt);
      if (this.reported.has(task)) this.schedule.onFinish(task, attempt, how);
    };
    const left = [...new Set(tasks)].filter((task) => !this.attempts.has(task));
    return runTasks(left, { ...this.schedule, onFinish });
  }
}
