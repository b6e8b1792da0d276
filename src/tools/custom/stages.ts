import { join } from 'node:path';
import { type Stage, type StageRun, stagesThrough } from '../../model/stage.js';
import { capOutput } from '../../support/capped-output.js';
import { blameTheTool, endsInUnlocatedRejection, VALID_PROGRAM } from '../common/unlocated-rejection.js';
import { type CustomDefinition, editionFor } from '../definition.js';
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
import { fillIn, type Placeholders } from './placeholders.js';
import { verdictOfCommand } from './verdict.js';

/** Runs the tool's commands in order. A stage without one is done by the next command, or not at all. */
export async function runCommands(tool: CustomDefinition, job: Job, workspace: Workspace): Promise<Attempt> {
  const file = placeSource(job, workspace);
  const values = placeholdersOf(tool, job, file.path, workspace.folder);
  const untaken = (['flags', 'compile-flags'] as const).find(
    (list) => values[list].length > 0 && !takes(tool, list),
  );
  if (untaken) {
    const message = `it needs \`${values[untaken].join(' ')}\`, and no command of the tool has \`{${untaken}}\``;
    return { stages: [unsupportedAt('check', `{${untaken}}`, message)] };
  }
  file.write(job.example.source);

  async function run(stage: Stage, command: string[]): Promise<ToolStage> {
    const cwd = stage === 'verify' ? job.workingDir?.path : undefined;
    const source = cwd === undefined ? file.path : join(workspace.folder, file.path);
    const [program = '', ...args] = fillIn(command, { ...values, source });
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
    const diagnostics = isExample ? [] : readTextDiagnostics(exit.output, SOURCE_FILE);
    const verdict =
      verdictOfUnfinished(exit, timeoutSeconds) ??
      verdictOfCommand({ stage, exit, diagnostics, isExample, source: job.example.source }, tool.patterns);
    const stdout = isExample ? exit.stdout : undefined;
    return { stage, ...verdict, seconds: exit.seconds, output: capOutput(exit.output), diagnostics, stdout };
  }

  // Without a version, nothing tells us that the tool has changed. Nor does it say which files a crate's macro read.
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
    stages.push(...withWaitingStages(waiting, await run(stage, command)));
    ran.push([stage, command]);
    waiting = [];
    if (stages.at(-1)?.status !== 'success') break;
  }
  if (endsInUnlocatedRejection(job, stages)) {
    file.write(VALID_PROGRAM);
    for (const [stage, command] of ran) {
      if ((await run(stage, command)).status !== 'success') return { stages: blameTheTool(stages) };
    }
  }
  return { stages, inputs, unjudged: waiting[0] && `the tool has no ${waiting[0]} command` };
}

/** A command vouches for the stages before it, unless it ended in a compile error, which belongs to the first. */
function withWaitingStages(waiting: readonly Stage[], run: StageRun): StageRun[] {
  const [first] = waiting;
  const hasErrorCode = run.diagnostics?.some(({ level, code }) => level === 'error' && code !== undefined);
  if (first && run.status === 'failure' && run.cause && hasErrorCode) {
    return [{ ...run, stage: first, cause: { ...run.cause, kind: 'compile-error' } }];
  }
  return [...waiting.map((stage): StageRun => ({ stage, status: 'success' })), run];
}

export function placeholdersOf(
  tool: CustomDefinition,
  job: Job,
  source: string,
  folder: string,
): Placeholders {
  const { example } = job;
  return {
    source,
    output: `${folder}/${CRATE_NAME}`,
    dir: folder,
    edition: editionFor(tool, example.edition),
    'config-dir': tool.configFolder,
    flags: [...tool.flags, ...job.flags],
    'compile-flags': [...(example.tags.testHarness ? ['--test'] : []), ...example.compileFlags],
    crates: [...(job.crates?.flags ?? []), ...(job.libraries?.flags ?? [])],
  };
}

export function environmentOf(tool: CustomDefinition, job: Job): Job['env'] {
  return { ...job.env, ...tool.env, ...job.crates?.env };
}

export function takes({ commands }: CustomDefinition, list: keyof Placeholders): boolean {
  return Object.values(commands).some((command) => command.includes(`{${list}}`));
}
