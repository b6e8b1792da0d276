import { mkdtempSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { nameFunctions } from '../../../coverage/names.js';
import type { Recording } from '../../../model/coverage.js';
import { once } from '../../../support/collections.js';
import { SOURCE_FILE } from '../../common/exit.js';
import type { Command } from '../../../process/command.js';
import type { Attempt, Batching, Job, Tool, Workspace } from '../../tool.js';
import { keepsColumns, moduleFile, MODULE_ENTRY } from '../batch/crate.js';
import type { Compiler } from '../../common/compiler.js';
import { findLlvmTools, type LlvmTools } from './llvm-tools.js';
import { type Profile, readProfile } from './profile.js';

/** The profile of one process of an example. */
type Observed = Profile & { harness?: string };

/** Adds coverage recording to a rustc tool. */
export function withCoverage(
  compiler: Compiler,
  tool: Required<Omit<Tool, 'prepareCoverage' | 'obstacleToCoverage' | 'scope' | 'stages'>>,
): Tool {
  let llvm: Promise<LlvmTools> | undefined;
  const findOnce = (): Promise<LlvmTools> => (llvm ??= findLlvmTools(compiler));
  return {
    ...tool,
    prepareCoverage: async () => void (await findOnce()),
    async run(job, workspace) {
      if (!job.coverage) return tool.run(job, workspace);
      const observed: Observed[] = [];
      const attempt = await tool.run(job, observing(workspace, await findOnce(), observed));
      return withRecordings(attempt, job, observed, SOURCE_FILE);
    },
    batching: {
      keyOf: (job) =>
        job.coverage && !keepsColumns(job.example.source) ? undefined : tool.batching.keyOf(job),
      build: async (jobs, workspace) =>
        jobs[0]?.coverage
          ? recordBatch(tool.batching, jobs, workspace, await findOnce())
          : tool.batching.build(jobs, workspace),
    },
  };
}

/** Runs every example before reading the profiles once, because each read makes LLVM parse the batch's whole program. */
async function recordBatch(
  batching: Batching,
  jobs: Job[],
  workspace: Workspace,
  llvm: LlvmTools,
): ReturnType<Batching['build']> {
  // Keyed by inode, which the hard links to one program share. A batch that was split has several programs.
  const programs = new Map<number, { folder: string; command: Command }>();
  const built = await batching.build(jobs, {
    ...workspace,
    exec(command) {
      if (!command.isExample) return workspace.exec(command);
      const { folder } = once(programs, statSync(command.program).ino, () => ({
        folder: mkdtempSync(join(workspace.folder, 'profile-')),
        command,
      }));
      return workspace.exec(profiled(command, folder));
    },
  });
  const attempts = new Map<Job, Attempt>();
  for (const [job, run] of built) attempts.set(job, await run());
  const observed: Observed[] = [];
  for (const { folder, command } of programs.values())
    observed.push(await readProfile(llvm, command, folder, workspace));
  return new Map(
    [...attempts].map(([job, attempt]) => {
      const file = moduleFile(jobs.indexOf(job));
      const own = observed.filter(
        (each) => each.error !== undefined || each.instances.some((instance) => instance.file === file),
      );
      return [job, () => Promise.resolve(withRecordings(attempt, job, own, file))];
    }),
  );
}

function profiled(command: Command, folder: string): Command {
  return {
    ...command,
    ...(command.writable && { writable: [...command.writable, folder] }),
    env: { ...command.env, LLVM_PROFILE_FILE: join(folder, profileNameFor(command)) },
  };
}

/** A workspace in which each run of the example's code writes a profile, which is read into `observed`. */
function observing(workspace: Workspace, llvm: LlvmTools, observed: Observed[]): Workspace {
  return {
    ...workspace,
    async exec(command) {
      if (!command.isExample) return workspace.exec(command);
      const folder = mkdtempSync(join(workspace.folder, 'profile-'));
      const exit = await workspace.exec(profiled(command, folder));
      const { BOOKRUNNER_HARNESS: harness, BOOKRUNNER_REPORT: report } = command.env;
      const onlyListsHarnesses = report !== undefined && !harness;
      if (!onlyListsHarnesses)
        observed.push({ harness, ...(await readProfile(llvm, command, folder, workspace)) });
      return exit;
    },
  };
}

/**
 * `%c` maps the counters into the file, so that they survive an abort and add up across forks. The harness runtime
 * does both itself, and needs the counters in ordinary memory.
 */
function profileNameFor({ env }: Command): string {
  return env.BOOKRUNNER_REPORT === undefined ? '%p%c.profraw' : '%p.profraw';
}

function withRecordings(attempt: Attempt, job: Job, observed: readonly Observed[], file: string): Attempt {
  const recordings: Recording[] = [];
  const faults: string[] = [];
  for (const each of observed) {
    if (each.error !== undefined) {
      faults.push(each.harness ? `${each.harness}: ${each.error}` : each.error);
      continue;
    }
    const own = each.instances.filter(
      (instance) => instance.file === file && !instance.name.includes(MODULE_ENTRY),
    );
    recordings.push({ harness: each.harness, functions: nameFunctions(job.example.source, own) });
  }
  // The failure may be the machine's fault, so the result is not cached.
  if (faults.length > 0)
    return { ...attempt, coverage: { recordings, note: faults.join('; ') }, inputs: 'unknown' };
  return { ...attempt, coverage: { recordings, note: caveatOf(attempt) } };
}

function caveatOf({ stages, harnesses = [] }: Attempt): string | undefined {
  const wasCutShort =
    stages.some(({ panicked, cause }) => panicked || cause?.kind === 'signal') ||
    harnesses.some(({ checks }) => checks?.some(({ status }) => status === 'FAILURE'));
  if (wasCutShort) return 'it panicked or crashed, and LLVM may count code after that point as reached';
  const idle = harnesses.filter(({ verdict }) => verdict === 'vacuous' || verdict === 'unsupported');
  if (idle.length === 0) return undefined;
  return idle.map(({ name, verdict }) => `the harness ${name} is ${verdict}, and so adds nothing`).join('; ');
}
