import type { CrateCompiler, Crates } from '../cargo/crates.js';
import type { Environment } from '../config/environment.js';
import type { Recording } from '../model/coverage.js';
import type { HarnessResult } from '../model/harness.js';
import type { Scope } from '../model/scope.js';
import type { Stage, StageRun } from '../model/stage.js';
import type { Command, Exit } from '../process/command.js';
import type { Expectation } from '../props/expectation.js';
import type { PreparedExample } from '../props/prepare.js';
import type { ExampleHarnessOptions } from './harnesses/options.js';

/** One example under one tool. */
export interface Job {
  example: PreparedExample;
  expectation: Expectation;
  /** The stages after this one must not run. */
  lastStage: Stage;
  /** The tool's own flags, from props. */
  flags: string[];
  /** Seconds. */
  timeouts: Record<Stage, number>;
  env: Environment;
  harnessOptions: ExampleHarnessOptions;
  /** What the book's package gives to every example. */
  crates?: Crates;
  /** The `-L` of the book's library paths. `stamp` changes whenever a file in them does. */
  libraries?: { flags: string[]; stamp: string };
  /** Where the program runs, if not in an empty folder. The stamp changes with the files there. */
  workingDir?: { path: string; stamp: string };
  /** Why the tool cannot start on the example. It is the job's whole result. */
  obstacle?: StageRun;
  /** Instrument it, and record its coverage. Only for a tool that has `prepareCoverage`. */
  coverage?: boolean;
  /** If verify runs the example's program, give its `stdout`. */
  wantsStdout?: boolean;
}

/** `stdout` is all that the program printed there, for a job that wants it. */
export type ToolStage = StageRun & { stdout?: string };

/** What a tool found. It holds no scratch path and no id, so that it can be cached. */
export interface Attempt {
  /** In order, ending with the job's last stage or the first that did not succeed. */
  stages: ToolStage[];
  /** Why the stages end early although none failed. The example is then ignored. */
  unjudged?: string;
  /** The tool has no `scope`, and no real command for the stage that decides the example. */
  needsScope?: boolean;
  harnesses?: HarnessResult[];
  /** The wrapper's regions are still among them. `note` says why one is missing or inexact. */
  coverage?: { recordings: Recording[]; note?: string };
  /** The absolute paths of other files that the result depends on. `unknown` keeps it out of the cache. */
  inputs?: string[] | 'unknown';
}

export interface Tool {
  name: string;
  version: string;
  /** The target triple, for `ignore-<target>`. */
  target: string;
  scope?: Scope;
  /** The stages that it has. Default: all. */
  stages?: readonly Stage[];
  /** Everything that decides a job's result, other than the job's own source, flags and environment. */
  cacheKey(job: Job): Promise<string>;
  /** For each stage, a shell command that reproduces it alone, given the path of the example's source. */
  commands(job: Job, sourcePath: string): Promise<Partial<Record<Stage, string>>>;
  run(job: Job, workspace: Workspace): Promise<Attempt>;
  batching?: Batching;
  /** Present if the tool can use crates. `env` is that of a job. */
  crateCompiler?: (env: Environment) => CrateCompiler;
  /** Present if the tool can record coverage. Throws a `SetupError` if it lacks something for that. */
  prepareCoverage?: () => Promise<void>;
  /** Why a job whose verify stage ended so is not worth running again for coverage. */
  obstacleToCoverage?: (verify: StageRun) => string | undefined;
}

export interface Batching {
  /** Jobs with the same key can share a batch. Undefined for a job that must run alone. */
  keyOf(job: Job): string | undefined;
  /** For each job that it could build, what takes that job through its remaining stage. The others are run alone. */
  build(jobs: Job[], workspace: Workspace): Promise<Map<Job, () => Promise<Attempt>>>;
}

/** An empty folder of the job's own, which is removed afterwards, and the only way to start a process. */
export interface Workspace {
  folder: string;
  /** A folder that all jobs of the run share, and that is removed after it. */
  runFolder: string;
  /** For files that are worth keeping between runs. Absent with `--no-cache`. */
  cacheFolder?: string;
  exec(command: Command): Promise<Exit>;
}
