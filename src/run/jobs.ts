import type { Environment } from '../config/environment.js';
import type { Goal } from '../model/scope.js';
import { type Diagnostic, isAfter } from '../model/stage.js';
import { lastStageOf, type Settings, settingsFor } from '../props/expectation.js';
import type { PreparedExample } from '../props/prepare.js';
import { type HarnessOptions, harnessOptionsOf, scheduleVariable } from '../tools/harnesses/options.js';
import type { Job, Tool } from '../tools/tool.js';
import { intentUnder } from './scope.js';

const DEFAULT_TIMEOUTS: Job['timeouts'] = { check: 30, codegen: 60, verify: 60 };

/** What is to happen to one example under one tool. An ignored or broken example has no job. */
export interface Task {
  example: PreparedExample;
  tool: Tool;
  settings: Settings;
  job?: Job;
  /** The task of rustc that says whether the example is valid, and what is wrong with it. */
  reference?: Task;
  /**
   * Whether the tool must accept or reject the example, and by which stage. Set once `reference` has run, and only for
   * a tool with a `scope` (the last stage that it claims to handle).
   */
  goal?: Goal;
  /** The errors that the tool's rejection must agree with. Set once `reference` has run. */
  rustcErrors?: Diagnostic[];
}

export function planTask(
  example: PreparedExample,
  tool: Tool,
  env: Environment,
  timeoutSeconds?: number,
  harnesses: HarnessOptions = {},
  includeIgnored = false,
): Task {
  const settings = settingsFor(
    example,
    { name: tool.name, target: example.book.package?.target ?? tool.target },
    includeIgnored,
  );
  const plan = stagePlanOf({ example, settings });
  if (plan === undefined || example.defect !== undefined) return { example, tool, settings };
  const seconds = settings.timeoutSeconds ?? timeoutSeconds;
  const timeouts =
    seconds === undefined ? DEFAULT_TIMEOUTS : { check: seconds, codegen: seconds, verify: seconds };
  const job = {
    example,
    ...plan,
    flags: settings.flags,
    timeouts,
    env: { ...example.book.env, ...env, ...example.testFile?.env, ...scheduleVariable(example, harnesses) },
    harnessOptions: harnessOptionsOf(example, harnesses),
  };
  return { example, tool, settings, job };
}

/**
 * How far a task's job goes. A known failure that does not happen lets the example go on as far as the book
 * intends, which shows whether the tool now handles it.
 */
export function stagePlanOf({
  example,
  settings: { expectation },
  goal,
}: Pick<Task, 'example' | 'settings' | 'goal'>):
  Pick<Job, 'expectation' | 'lastStage' | 'wantsStdout'> | undefined {
  const expected = lastStageOf(expectation);
  if (expected === undefined) return undefined;
  const intended = lastStageOf(intentUnder(example.tags, goal)) ?? expected;
  const lastStage = isAfter(intended, expected) ? intended : expected;
  return { expectation, lastStage, wantsStdout: (example.output && lastStage === 'verify') || undefined };
}
