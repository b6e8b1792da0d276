import { isIgnoredOn, type Tags } from '../example/tags.js';
import { type Prediction, type Shortfall, SHORTFALLS } from '../model/prediction.js';
import { type Stage, STAGES } from '../model/stage.js';
import { type Directive, isPrediction } from './directive.js';
import type { PreparedExample } from './prepare.js';

/** What one tool should do with an example. */
export type Expectation =
  | { kind: 'ignore'; byProps: boolean }
  | { kind: 'succeed'; through: Stage }
  /** `through` is the last stage that may reject the example. Default: codegen. */
  | { kind: 'compile-fail'; errorCodes: string[]; through?: Stage }
  | { kind: 'panic' }
  /** Props record that the tool falls short here; the book does not intend it. */
  | { kind: 'known-failure'; stage: Stage };

export interface Settings {
  expectation: Expectation;
  /** How props say that the tool misses the expectation. */
  shortfall?: Shortfall;
  /** The tool's own flags. */
  flags: string[];
  timeoutSeconds?: number;
  reason?: string;
  /** The book ignores it, and it runs all the same. */
  despiteIgnore?: boolean;
}

/** Merges block tags and props for one tool. */
export function settingsFor(
  { tags, directives }: Pick<PreparedExample, 'tags' | 'directives'>,
  tool: { name: string; target: string },
  includeIgnored = false,
): Settings {
  const own = directives.filter((directive) => (directive.tool ?? tool.name) === tool.name);
  // No props make a `no_run` example run: its author may have had good cause.
  const decisive = own.findLast((directive) =>
    isPrediction(directive)
      ? !(tags.noRun && directive.prediction === 'verify-fail')
      : directive.kind === 'ignore',
  );
  const prediction = decisive && isPrediction(decisive) ? decisive.prediction : 'pass';
  const isTagged = isIgnoredOn(tags, tool.target);
  const despiteIgnore = isTagged && includeIgnored && decisive?.kind !== 'ignore';
  const isIgnoredByBook = isTagged && !despiteIgnore;
  return {
    expectation:
      isIgnoredByBook || decisive?.kind === 'ignore'
        ? { kind: 'ignore', byProps: !isIgnoredByBook }
        : expectationOf(prediction, tags),
    shortfall: SHORTFALLS.find((shortfall) => shortfall === prediction),
    flags: own.flatMap((directive) => (directive.kind === 'flags' ? directive.flags : [])),
    timeoutSeconds: own.findLast((directive) => directive.kind === 'timeout')?.seconds,
    reason: reasonAmong(own, decisive),
    despiteIgnore: despiteIgnore || undefined,
  };
}

/** What the book asks of an example that is run. */
export function intentOf(tags: Tags): Expectation {
  if (tags.compileFail) return { kind: 'compile-fail', errorCodes: tags.errorCodes };
  if (tags.noRun) return { kind: 'succeed', through: 'codegen' };
  return tags.shouldPanic ? { kind: 'panic' } : { kind: 'succeed', through: 'verify' };
}

function expectationOf(prediction: Prediction, tags: Tags): Expectation {
  const stage = STAGES.find((stage) => prediction === `${stage}-fail`);
  return stage ? { kind: 'known-failure', stage } : intentOf(tags);
}

/** A reason beside the deciding line explains it best, and there the tool's own beats the shared one. */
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
