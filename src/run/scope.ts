// What a tool with a `scope` must do with an example, given what rustc made of it.
import type { Tags } from '../example/tags.js';
import { type Goal, lastStageIn, type Scope } from '../model/scope.js';
import { isAfter, type Stage, type StageRun, stagesThrough } from '../model/stage.js';
import { type Expectation, intentOf, lastStageOf, type Settings } from '../props/expectation.js';
import type { Tool } from '../tools/tool.js';

/** The stages that a tool with a scope has. */
export function stagesInScope({ scope, stages }: Tool): Stage[] | undefined {
  return scope && stagesThrough(lastStageIn(scope)).filter((stage) => stages?.includes(stage) ?? true);
}

/** What is asked of the example: by the goal under a scope, and otherwise by its tags. */
export function intentUnder(tags: Tags, goal: Goal | undefined): Expectation {
  if (!goal) return intentOf(tags);
  const { validity, through } = goal;
  if (validity === 'invalid') return { kind: 'compile-fail', errorCodes: [], through };
  return through === 'verify' ? intentOf(tags) : { kind: 'succeed', through };
}

/** `reference` holds rustc's stages. Undefined if they do not tell, as after a crash. */
export function goalOf(
  { scope, stages: own }: Pick<Tool, 'stages'> & { scope: Scope },
  tags: Tags,
  reference: readonly StageRun[],
): Goal | undefined {
  const upToScope = (stage: Stage): Stage =>
    isAfter(stage, lastStageIn(scope)) ? lastStageIn(scope) : stage;
  const compiled = reference.findLast(({ stage }) => !isAfter(stage, upToScope('codegen')));
  if (compiled?.status !== 'success' && compiled?.status !== 'failure') return undefined;
  const isValid = compiled.status === 'success';
  // Code that the book does not mean to run is never run, even if rustc builds it.
  const wanted = upToScope(isValid ? (lastStageOf(intentOf(tags)) ?? 'check') : 'codegen');
  // A tool that goes from check straight to verify can still be judged on what it must only compile.
  const lastOwn = stagesThrough(wanted).findLast((stage) => own?.includes(stage) ?? true);
  const through = lastOwn && (isValid || !isAfter(compiled.stage, lastOwn)) ? lastOwn : wanted;
  return { validity: isValid ? 'valid' : 'invalid', through };
}

/** Drops a prediction of props that is about a stage, or a kind of example, outside the goal. */
export function settingsUnder(settings: Settings, tags: Tags, goal: Goal): Settings {
  const { expectation, shortfall } = settings;
  const intent = intentUnder(tags, goal);
  const stillHolds =
    expectation.kind === 'ignore' ||
    (expectation.kind === 'known-failure' && !isAfter(expectation.stage, goal.through));
  const isMoot =
    (shortfall === 'no-panic' && intent.kind !== 'panic') ||
    ((shortfall === 'compiles' || shortfall === 'wrong-error') && intent.kind !== 'compile-fail');
  return {
    ...settings,
    expectation: stillHolds ? expectation : intent,
    shortfall: isMoot ? undefined : shortfall,
  };
}
