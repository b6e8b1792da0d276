import { isIgnoredOn } from '../example/tags.js';
import type { Stage } from '../model/stage.js';
import type { PreparedExample } from './prepare.js';

/** What one tool should do with an example. */
export type Expectation =
  | { kind: 'ignore'; byProps: boolean }
  | { kind: 'succeed'; through: Stage }
  | { kind: 'compile-fail'; errorCodes: string[] }
  | { kind: 'panic' }
  /** Props record that the tool falls short here; the book does not intend it. */
  | { kind: 'known-failure'; stage: Stage };

export interface Settings {
  expectation: Expectation;
  /** The tool's own flags. */
  flags: string[];
  timeoutSeconds?: number;
  reason?: string;
}

/** Merges block tags and props for one tool. */
export function settingsFor(example: PreparedExample, tool: { name: string; target: string }): Settings {
  const { tags } = example;
  const settings: Settings = { expectation: { kind: 'succeed', through: 'verify' }, flags: [] };
  if (tags.compileFail) settings.expectation = { kind: 'compile-fail', errorCodes: tags.errorCodes };
  else if (tags.noRun) settings.expectation = { kind: 'succeed', through: 'codegen' };
  else if (tags.shouldPanic) settings.expectation = { kind: 'panic' };

  for (const directive of example.directives) {
    if (directive.tool !== undefined && directive.tool !== tool.name) continue;
    if (directive.kind === 'ignore') settings.expectation = { kind: 'ignore', byProps: true };
    if (directive.kind === 'timeout') settings.timeoutSeconds = directive.seconds;
    if (directive.kind === 'flags') settings.flags = [...settings.flags, ...directive.flags];
    if (directive.kind === 'reason') settings.reason = directive.value;
    // No props make a `no_run` example run: its author may have had good cause.
    if (directive.kind === 'fail' && !(tags.noRun && directive.stage === 'verify')) {
      settings.expectation = { kind: 'known-failure', stage: directive.stage };
    }
  }
  if (isIgnoredOn(tags, tool.target)) settings.expectation = { kind: 'ignore', byProps: false };
  return settings;
}

/** The last stage that needs to run, or undefined if none does. */
export function lastStageOf(expectation: Expectation): Stage | undefined {
  switch (expectation.kind) {
    case 'ignore':
      return undefined;
    case 'succeed':
      return expectation.through;
    case 'compile-fail':
      return 'codegen';
    case 'panic':
      return 'verify';
    case 'known-failure':
      return expectation.stage;
  }
}
