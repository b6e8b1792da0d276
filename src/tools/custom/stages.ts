import { basename, join } from 'node:path';
import { type Stage, type StageRun, stagesThrough } from '../../model/stage.js';
import { hasHarnesses } from '../../rust/harnesses/use.js';
import { capOutput } from '../../support/capped-output.js';
import {
  blameTheTool,
  endsInUnlocatedPanic,
  endsInUnlocatedRejection,
  VALID_PROGRAM,
} from '../common/unlocated-failure.js';
import {
  CRATE_NAME,
  PARSED_OUTPUT_BYTES,
  SOURCE_FILE,
  unsupportedAt,
  verdictOfUnfinished,
} from '../common/exit.js';
import { placeSource } from '../common/source-file.js';
import { readTextDiagnostics } from '../common/text-diagnostics.js';
import type { Attempt, Job, ToolStage, Workspace } from '../tool.js';
import { type CustomTool, environmentOf, placeholdersOf, takes } from './command-line.js';
import { fillIn, type Placeholders } from './placeholders.js';
import { verdictOfCommand } from './verdict.js';

/** Runs the tool's commands in order. A stage without a command is covered by the next command, if there is one. */
export async function runCommands(tool: CustomTool, job: Job, workspace: Workspace): Promise<Attempt> {
  const file = placeSource(job, workspace);
  const valuesAt = (stage: Stage, source: string): Placeholders =>
    placeholdersOf(tool, job, stage, source, workspace.folder);
  const obstacle =
    untakenFlags(tool, valuesAt('check', file.path)) ?? (await tool.rustc?.prepare(job, workspace));
  if (obstacle) return { stages: [obstacle] };
  file.write(job.example.source);

  async function run(stage: Stage, command: string[]): Promise<ToolStage> {
    const cwd = stage === 'verify' ? job.workingDir?.path : undefined;
    const source = cwd === undefined ? file.path : join(workspace.folder, file.path);
    const [program = '', ...args] = fillIn(command, valuesAt(stage, source));
    const timeoutSeconds = job.timeouts[stage];
    const ended = await workspace.exec({
      program,
      args,
      env: environmentOf(tool, job),
      cwd,
      timeoutSeconds,
      isExample: stage === 'verify',
      keepBytes: PARSED_OUTPUT_BYTES,
      splitsOutput: job.wantsStdout,
    });
    const exit = { ...ended, output: file.tidy(ended.output) };
    const isExample = stage === 'verify' && program.startsWith(`${workspace.folder}/`);
    const diagnostics = isExample
      ? []
      : readTextDiagnostics(exit.output, SOURCE_FILE, tool.patterns.diagnostic);
    const verdict =
      verdictOfUnfinished(exit, timeoutSeconds) ??
      verdictOfCommand({ stage, exit, diagnostics, isExample, source: job.example.source }, tool.patterns);
    const stdout = isExample ? exit.stdout : undefined;
    return { stage, ...verdict, seconds: exit.seconds, output: capOutput(exit.output), diagnostics, stdout };
  }

  // The result is not cached if its inputs are unknown: files of the book, files that a crate's macro reads, or a tool
  // that has no version command to show that it changed.
  const inputs = file.seesBook || job.crates || !tool.versionCommand ? 'unknown' : undefined;
  const stages: StageRun[] = [];
  const ran: [Stage, string[]][] = [];
  let waiting: Stage[] = [];
  for (const stage of stagesThrough(job.lastStage)) {
    const command = tool.commands[stage];
    if (!command) {
      waiting.push(stage);
      continue;
    }
    if (stage === 'verify' && tool.rustc && hasHarnesses(job.example.source)) {
      // Harnesses are not called from `main`, so any other command would pass without checking them.
      if (command.join() !== '{output}')
        return { stages, inputs, unjudged: 'a command cannot run proof harnesses' };
      const built = {
        program: join(workspace.folder, CRATE_NAME),
        env: environmentOf(tool, job),
        file: file.path,
      };
      const { stage: verify, harnesses, isRepeatable } = await tool.rustc.runHarnesses(job, built, workspace);
      stages.push(...withWaitingStages(tool, waiting, verify));
      return { stages, harnesses, inputs: isRepeatable ? inputs : 'unknown' };
    }
    stages.push(...withWaitingStages(tool, waiting, await run(stage, command)));
    ran.push([stage, command]);
    waiting = [];
    if (stages.at(-1)?.status !== 'success') break;
  }
  const isRejection = endsInUnlocatedRejection(job, stages);
  if (isRejection || endsInUnlocatedPanic(job, stages)) {
    file.write(VALID_PROGRAM);
    for (const [stage, command] of ran) {
      const { status, panicked } = await run(stage, command);
      if (isRejection ? status !== 'success' : panicked) return { stages: blameTheTool(stages) };
      if (status !== 'success') break;
    }
  }
  const endsInDummy = basename(ran.at(-1)?.[1][0] ?? '') === 'true';
  return {
    stages,
    inputs,
    unjudged: waiting[0] && `the tool has no ${waiting[0]} command`,
    needsScope: (!tool.scope && (waiting.length > 0 || endsInDummy)) || undefined,
  };
}

/** An `unsupported` stage if the example needs flags that no command takes. A parser needs no compile flags. */
function untakenFlags(tool: CustomTool, values: Placeholders): StageRun | undefined {
  const lists = tool.scope === 'parse' ? (['flags'] as const) : (['flags', 'compile-flags'] as const);
  const untaken = lists.find((list) => values[list].length > 0 && !takes(tool, list));
  if (!untaken) return undefined;
  const message = `it needs \`${values[untaken].join(' ')}\`, and no command of the tool has \`{${untaken}}\``;
  return unsupportedAt('check', `{${untaken}}`, message);
}

/**
 * Prepends the stages that had no command, as successes. For a tool without a scope, a failure with an error code is a
 * compile error, and is charged to the first of those stages instead.
 */
function withWaitingStages({ scope }: CustomTool, waiting: readonly Stage[], run: StageRun): StageRun[] {
  const [first] = waiting;
  const hasErrorCode = run.diagnostics?.some(({ level, code }) => level === 'error' && code !== undefined);
  if (first && !scope && run.status === 'failure' && run.cause && hasErrorCode) {
    return [{ ...run, stage: first, cause: { ...run.cause, kind: 'compile-error' } }];
  }
  const implied = scope === undefined ? undefined : true;
  return [...waiting.map((stage): StageRun => ({ stage, status: 'success', implied })), run];
}
