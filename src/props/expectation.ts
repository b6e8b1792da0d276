import type { TargetCondition } from '../book/book.js';
import { isIgnoredOn, type Tags } from '../example/tags.js';
import { type Prediction, type Shortfall, SHORTFALLS } from '../model/prediction.js';
import { type Stage, STAGES } from '../model/stage.js';
import type { SuiteMode } from '../model/suite-mode.js';
import { type Directive, isPrediction } from './directive.js';
import type { PreparedExample } from './prepare.js';

/** What one tool should do with an example. */
export type Expectation =
  /** `reason` comes from the book, not from props. */
  | { kind: 'ignore'; byProps: boolean; reason?: string }
  | { kind: 'succeed'; through: Stage }
  /** `from` and `through` are the first and last stages that may reject the example. `through` defaults to codegen. */
  | { kind: 'compile-fail'; errorCodes: string[]; through?: Stage; from?: Stage }
  /** With a `mode`, the program must fail as that mode says, which need not be by a panic. */
  | { kind: 'panic'; mode?: SuiteMode; exitCode?: number }
  /** Props record that the tool falls short here; the book does not intend it. */
  | { kind: 'known-failure'; stage: Stage };

export interface Settings {
  expectation: Expectation;
  /** The way in which props expect the tool to miss the expectation. */
  shortfall?: Shortfall;
  /** The tool's own flags. */
  flags: string[];
  timeoutSeconds?: number;
  reason?: string;
  /** The book ignores the example, but `--include-ignored` runs it. */
  despiteIgnore?: boolean;
}

/** Merges block tags and props for one tool. */
export function settingsFor(
  {
    tags,
    directives,
    testFile,
    targets,
  }: Pick<PreparedExample, 'tags' | 'directives' | 'testFile' | 'targets'>,
  tool: { name: string; target: string },
  includeIgnored = false,
): Settings {
  const own = directives.filter((directive) => (directive.tool ?? tool.name) === tool.name);
  // Props never make a `no_run` example run: running it may be harmful.
  const decisive = own.findLast((directive) =>
    isPrediction(directive)
      ? !(tags.noRun && directive.prediction === 'verify-fail')
      : directive.kind === 'ignore',
  );
  const prediction = decisive && isPrediction(decisive) ? decisive.prediction : 'pass';
  const unmet = targets?.find((condition) => !isMet(condition, tool.target));
  const isTagged = isIgnoredOn(tags, tool.target) || unmet !== undefined;
  const despiteIgnore =
    isTagged && includeIgnored && decisive?.kind !== 'ignore' && testFile?.ignoreReason === undefined;
  const isIgnoredByBook = isTagged && !despiteIgnore;
  return {
    expectation:
      isIgnoredByBook || decisive?.kind === 'ignore'
        ? { kind: 'ignore', byProps: !isIgnoredByBook, reason: testFile?.ignoreReason ?? unmet?.reason }
        : expectationOf(prediction, tags),
    shortfall: SHORTFALLS.find((shortfall) => shortfall === prediction),
    flags: own.flatMap((directive) => (directive.kind === 'flags' ? directive.flags : [])),
    timeoutSeconds: own.findLast((directive) => directive.kind === 'timeout')?.seconds,
    reason: reasonAmong(own, decisive),
    despiteIgnore: despiteIgnore || undefined,
  };
}

function isMet({ pattern, isExcluded = false }: TargetCondition, target: string): boolean {
  return new RegExp(pattern).test(target) !== isExcluded;
}

/** What the book asks of an example that is run. */
export function intentOf(tags: Tags): Expectation {
  const { mode, errorCodes, exitCode } = tags;
  if (mode === 'check-pass') return { kind: 'succeed', through: 'check' };
  if (mode === 'check-fail') return { kind: 'compile-fail', errorCodes, through: 'check' };
  if (mode === 'build-fail') return { kind: 'compile-fail', errorCodes, from: 'codegen' };
  if (tags.compileFail) return { kind: 'compile-fail', errorCodes };
  if (tags.noRun) return { kind: 'succeed', through: 'codegen' };
  return tags.shouldPanic ? { kind: 'panic', mode, exitCode } : { kind: 'succeed', through: 'verify' };
}

function expectationOf(prediction: Prediction, tags: Tags): Expectation {
  const stage = STAGES.find((stage) => prediction === `${stage}-fail`);
  return stage ? { kind: 'known-failure', stage } : intentOf(tags);
}

/** Prefers a reason from the same file as the deciding line, and there the tool's own reason over the shared one. */
function reasonAmong(directives: Directive[], decisive: Directive | undefined): string | undefined {
  const reasons = directives.flatMap((directive) => (directive.kind === 'reason' ? [directive] : []));
  const beside = reasons.filter(({ origin }) => origin.file === decisive?.origin.file);
  return (beside.findLast(({ tool }) => tool !== undefined) ?? beside.at(-1) ?? reasons.at(-1))?.value;
}

/** The last stage that needs to run, or undefined if none does. */
export function lastStageOf(expectation: Expectation): Stage | undefined {
  switch (expectation.kind) {
    case 'ignore':
      return undefined;
    case 'succeed':
      return expectation.through;
    case 'compile-fail':
      return expectation.through ?? 'codegen';
    case 'panic':
      return 'verify';
    case 'known-failure':
      return expectation.stage;
  }
}
