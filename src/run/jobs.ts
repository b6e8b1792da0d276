import type { Environment } from '../config/environment.js';
import { lastStageOf, type Settings, settingsFor } from '../props/expectation.js';
import type { PreparedExample } from '../props/prepare.js';
import { type HarnessOptions, harnessOptionsOf, scheduleVariable } from '../tools/harnesses/options.js';
import type { Job, Tool } from '../tools/tool.js';

const DEFAULT_TIMEOUTS: Job['timeouts'] = { check: 30, codegen: 60, verify: 60 };

/** What is to happen to one example under one tool. An ignored or broken example has no job. */
export interface Task {
  example: PreparedExample;
  tool: Tool;
  settings: Settings;
  job?: Job;
}

export function planTask(
  example: PreparedExample,
  tool: Tool,
  env: Environment,
  timeoutSeconds?: number,
  harnesses: HarnessOptions = {},
  includeIgnored = false,
): Task {
  const settings = settingsFor(example, tool, includeIgnored);
  const { expectation, flags } = settings;
  const lastStage = lastStageOf(expectation);
  if (lastStage === undefined || example.defect !== undefined) return { example, tool, settings };
  const seconds = settings.timeoutSeconds ?? timeoutSeconds;
  const timeouts =
    seconds === undefined ? DEFAULT_TIMEOUTS : { check: seconds, codegen: seconds, verify: seconds };
  const job = {
    example,
    expectation,
    lastStage,
    flags,
    timeouts,
    env: { ...example.book.env, ...env, ...scheduleVariable(example, harnesses) },
    harnessOptions: harnessOptionsOf(example, harnesses),
    wantsStdout: (example.output && lastStage === 'verify') || undefined,
  };
  return { example, tool, settings, job };
}
